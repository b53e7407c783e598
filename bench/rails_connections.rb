# frozen_string_literal: true

# How a new application's five connections serve 20 threads of :default, beside the same code without futures.
ENV["CONNECTIONS"] = "5"
require_relative "../examples/rails/shop"
require_relative "support/comparison"

Shop.instance.boot
POOL = Product.connection_pool
POOL.checkout_timeout = 5
OPENED = java.util.concurrent.atomic.AtomicLong.new
POOL.singleton_class.prepend(Module.new { def checkout_new_connection = OPENED.increment_and_get && super })
WAYS = { "without futures" => ->(&work) { work.call },
         "with futures" => ->(&work) { JFuture.new(detached: true, &work) } }.freeze

def query(seconds) = Product.uncached { Product.count_by_sql("SELECT 1 FROM pg_sleep(#{seconds})") }

# Gives the seconds that the request took, or else the class of its error.
def request(&block)
  start = Comparison.now
  Rails.application.executor.wrap(&block)
  (Comparison.now - start) / 1e9
rescue ActiveRecord::ActiveRecordError => e
  e.class
end

def summary(results)
  times, errors = results.partition { |result| result.is_a?(Float) }
  format("%<done>5d served, the slowest in %<slowest>6.3f s, %<failed>d failed",
         done: times.size, slowest: times.max || 0, failed: errors.size)
end

SLOW = Comparison::SHORT ? 0.008 : 0.8
puts "", "4 requests with 20 queries of #{SLOW} s each, and beside them requests with 5 quick ones and no futures"
WAYS.each do |name, wrap|
  busy = Array.new(4) { Thread.new { request { Array.new(20) { wrap.call { query(SLOW) } }.sum } } }
  quick = []
  (quick << request { 5.times { query(0) } }) && sleep(SLOW / 8) while busy.any?(&:alive?)
  puts format("  %<name>-16s slow: %<slow>s; quick: %<quick>s",
              name: name, slow: summary(busy.map(&:value)), quick: summary(quick))
end

ROUNDS = Comparison.scaled(300)
[4, 5].each do |threads|
  contestants = WAYS.transform_values do |wrap|
    work = -> { request { Product.transaction { query(0.001) + wrap.call { query(0.001) } } } }
    Comparison::Contestant.new(threads * ROUNDS, [Float]) do
      Array.new(threads) { Thread.new { Array.new(ROUNDS) { work.call.class } } }.flat_map(&:value).uniq
    end
  end
  Comparison.new("#{threads} threads that each wait for a query inside a transaction", contestants, rounds: 5).report
  before = OPENED.get
  contestants.fetch("with futures").nanos_each
  puts "  connections opened for #{threads * ROUNDS} waits: #{OPENED.get - before}"
end
