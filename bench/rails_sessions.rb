# frozen_string_literal: true

# What a tenant's session costs a block, in round trips, and what its queries gain from overlapping.
require_relative "../examples/rails/shop"
require_relative "support/comparison"

Shop.instance.boot
SESSIONS = { "no session" => nil, "a tenant's schema" => "SET search_path TO public, pg_catalog",
             "an unknown session" => "DO $$ BEGIN END $$" }.freeze
TRIPS = java.util.concurrent.atomic.AtomicLong.new

# Counts at the driver, where the pings are too.
PG::Connection.prepend(Module.new do
  %i[async_exec exec_params query].each do |name|
    define_method(name) { |*arguments| TRIPS.increment_and_get && super(*arguments) }
  end
end)

def query(seconds = 0) = Product.uncached { Product.count_by_sql("SELECT 1 FROM pg_sleep(#{seconds})") }

def request(session)
  Rails.application.executor.wrap do
    Product.lease_connection.execute(session) if session
    yield
  ensure
    Product.lease_connection.execute("RESET search_path") if session
  end
end

def trips
  before = TRIPS.get
  yield
  TRIPS.get - before
end

puts "", "Round trips of one block beyond its own queries, if it runs 0 / 1 / 10 of them"
SESSIONS.each do |name, session|
  extra = [0, 1, 10].map do |count|
    # The first block may have to open a connection.
    Array.new(2) { request(session) { trips { JFuture.await(JFuture.new { count.times { query } }) } - count } }.last
  end
  puts format("  %<name>-20s %<extra>s", name: name, extra: extra.join(" / "))
end

ROUNDS = Comparison.scaled(20)
SESSIONS.each do |name, session|
  ways = { "with futures" => ->(&work) { JFuture.new(&work) }, "without futures" => ->(&work) { work.call } }
  contestants = ways.transform_values do |wrap|
    Comparison::Contestant.new(ROUNDS, 4 * ROUNDS) do
      Array.new(ROUNDS) { request(session) { Array.new(4) { wrap.call { query(0.01) } }.sum } }.sum
    end
  end
  Comparison.new("Four queries of 10 ms in #{name}", contestants, rounds: 5).report
end
