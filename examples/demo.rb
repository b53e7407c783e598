# frozen_string_literal: true

# One page's worth of queries and HTTP calls: in sequence, then with futures. Run it with `bin/rake demo`.
require "j_future"
require "timeout"
require_relative "demo/shop"
require_relative "demo/slow_service"
require_relative "demo/timeline"

SHOP = Shop.new
SERVICE = SlowService.new
ADS_MILLIS = 250

JFuture::ExecutorFactory.create(name: :db, max_pool_size: 4)
JFuture::ExecutorFactory.create(name: :http, max_pool_size: 8)

def ads_or_none
  yield
rescue Timeout::Error, Java::JavaUtilConcurrent::TimeoutException
  "none"
end

def in_sequence(timeline)
  products = timeline.time("products") { SHOP.best_products }
  revenue = timeline.time("revenue") { SHOP.revenue }
  customers = timeline.time("customers") { SHOP.best_customers }
  stock = timeline.time("stock") { SERVICE.get(150, "stock-of-#{products.first}") }.upcase
  weather = timeline.time("weather") { SERVICE.get(200, "sunny") }
  rates = timeline.time("rates") { SERVICE.get(180, "1.08") }
  ads = timeline.time("ads") { ads_or_none { Timeout.timeout(ADS_MILLIS / 1000.0) { SERVICE.get(2000, "buy") } } }
  { revenue:, customers:, stock:, weather:, rates:, ads: }
end

def with_futures(timeline)
  products = JFuture.new(executor: :db) { timeline.time("products") { SHOP.best_products } }
  revenue = JFuture.new(executor: :db) { timeline.time("revenue") { SHOP.revenue } }
  customers = JFuture.new(executor: :db) { timeline.time("customers") { SHOP.best_customers } }
  stock = products.on_complete(executor: :http) do |ids|
    timeline.time("stock") { SERVICE.get(150, "stock-of-#{ids.first}") }
  end.on_complete(&:upcase)
  weather = JFuture.new(executor: :http) { timeline.time("weather") { SERVICE.get(200, "sunny") } }
  rates = JFuture.new(executor: :http) { timeline.time("rates") { SERVICE.get(180, "1.08") } }
  offer = JFuture.new(executor: :http, access_timeout_millis: ADS_MILLIS) { SERVICE.get(2000, "buy") }
  ads = offer.on_complete { |text| ads_or_none { text.to_s } }
  { revenue:, customers:, stock:, weather:, rates:, ads: }.transform_values { |future| JFuture.await(future) }
end

begin
  # Once unmeasured, so that neither way pays for loading classes.
  runs = Array.new(2) do
    %i[in_sequence with_futures].to_h do |way|
      timeline = Timeline.new
      [way, { page: send(way, timeline), millis: timeline.elapsed, timeline: timeline }]
    end
  end.last
ensure
  SERVICE.stop
end

slow, fast = runs.values
runs.each do |way, run|
  puts "#{way.to_s.tr("_", " ")}: #{run[:millis].round} ms", run[:timeline].draw(slow[:millis]), ""
end
abort "The pages differ:\n#{slow[:page]}\n#{fast[:page]}" unless slow[:page] == fast[:page]
puts "Both ways give #{fast[:page]}", "Futures were #{(slow[:millis] / fast[:millis]).round(1)} times as fast."
