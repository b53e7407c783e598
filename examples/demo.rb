# frozen_string_literal: true

# One page's worth of queries and HTTP calls: in sequence, then with futures. Run it with `bin/rake demo`.
require "j_future"
require "j_future/timeline"
require "timeout"
require_relative "demo/picture"
require_relative "demo/shop"
require_relative "demo/slow_service"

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

def in_sequence
  products = SHOP.best_products
  revenue = SHOP.revenue
  customers = SHOP.best_customers
  stock = SERVICE.get(150, "stock-of-#{products.first}")
  banner = "Hurry: #{stock}"
  weather = SERVICE.get(200, "sunny")
  rates = SERVICE.get(180, "1.08")
  ads = ads_or_none { Timeout.timeout(ADS_MILLIS / 1000.0) { SERVICE.get(2000, "buy") } }
  { revenue:, customers:, banner:, weather:, rates:, ads: }
end

def with_futures
  products = JFuture.new(executor: :db) { SHOP.best_products }
  revenue = JFuture.new(executor: :db) { SHOP.revenue }
  customers = JFuture.new(executor: :db) { SHOP.best_customers }
  stock = products.on_complete(executor: :http) { |ids| SERVICE.get(150, "stock-of-#{ids.first}") }
  banner = stock.on_complete { |text| "Hurry: #{text}" }
  weather = JFuture.new(executor: :http) { SERVICE.get(200, "sunny") }
  rates = JFuture.new(executor: :http) { SERVICE.get(180, "1.08") }
  offer = JFuture.new(executor: :http, access_timeout_millis: ADS_MILLIS) { SERVICE.get(2000, "buy") }
  ads = offer.on_complete { |text| ads_or_none { text.to_s } }
  JFuture.await(JFuture.all(revenue:, customers:, banner:, weather:, rates:, ads:))
end

def timed
  start = Process.clock_gettime(Process::CLOCK_MONOTONIC, :millisecond)
  [yield, Process.clock_gettime(Process::CLOCK_MONOTONIC, :millisecond) - start]
end

page = fast = nil
begin
  # Once unmeasured, so that neither way pays for loading classes.
  JFuture::Timeline.record { with_futures }
  expected, slow = timed { in_sequence }
  timeline = JFuture::Timeline.record { page, fast = timed { with_futures } }
ensure
  SERVICE.stop
  JFuture::ExecutorFactory.shutdown(:http)
end

abort "The pages differ:\n#{expected}\n#{page}" unless page == expected
puts "Both ways give #{page}", "", "In sequence:  #{slow} ms", "With futures: #{fast} ms", "", timeline
puts "The offer took over #{ADS_MILLIS} ms, so the page went on without ads."
Picture.write("demo", timeline.to_svg)
