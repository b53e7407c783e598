# frozen_string_literal: true

# What a future costs in a request with ten keys, beside concurrent-ruby in executor.wrap, which carries no context.
require_relative "../examples/rails/shop"
require_relative "support/cpu"
require_relative "support/peers"

Shop.instance.boot
EXECUTOR = Rails.application.executor
KEYS = { tenant: "acme", request_id: "0f3a", user_id: 7, admin: false, plan: :free, started: Time.now, ratio: 0.5,
         flags: %i[beta dark], limits: { rows: 100 }, origin: Struct.new(:host, :port).new("shop", 443) }.freeze

def in_request(&block)
  EXECUTOR.wrap do
    KEYS.each { |key, value| Thread.current[key] = value.dup }
    Current.user = "ada"
    Rails.error.set_context(action: "show")
    Rails.logger.tagged("request-id") { Time.use_zone("Tokyo", &block) }
  end
end

# Each workload has one method to a contestant, and gives the sum of 0...size.
class Workloads
  def fan_out_ours(size) = Array.new(size) { |n| JFuture.new { n } }.sum { |future| JFuture.await(future) }
  def fan_out_promises(size) = Array.new(size) { |n| Peers.promise { EXECUTOR.wrap { n } } }.sum(&:value!)

  def chain_ours(size)
    link = JFuture.new { (0...size).sum }
    size.times { link = link.on_complete { |sum| sum } }
    JFuture.await(link)
  end

  def chain_promises(size)
    link = Peers.promise { (0...size).sum }
    size.times { link = link.then { |sum| EXECUTOR.wrap { sum } } }
    link.value!
  end

  def round_trip_ours(size) = Array.new(size) { |n| JFuture.await(JFuture.new { n }) }.sum
  def round_trip_promises(size) = Array.new(size) { |n| Peers.promise { EXECUTOR.wrap { n } }.value! }.sum
end

SIZE = Comparison.scaled(5_000)
ROUNDS = 41
(ARGV.empty? ? %w[fan_out chain round_trip] : ARGV).each do |workload|
  contestants = { "j_future" => "ours", "concurrent-ruby" => "promises" }.transform_values do |suffix|
    name = "#{workload}_#{suffix}"
    Comparison::Contestant.new(SIZE, (0...SIZE).sum) { in_request { Workloads.new.send(name, SIZE) } }
  end
  # Both run Rails' hooks, which the JIT is slow to finish while the workers keep every core busy.
  Comparison.take_turns(contestants, rounds: 2 * ROUNDS, &:nanos_each)
  Comparison.new("#{workload} of #{SIZE}", contestants, rounds: ROUNDS).report
end

# Some hold a connection, so that the pool has to note their wait.
answer = JFuture::Promise.new
readers = Array.new(200) do |n|
  Thread.new { in_request { (n >= 10 || Product.lease_connection) && JFuture.await(answer.future) } }
end
SECONDS = Comparison.scaled(5)
sleep 2
before = Cpu.nanos
sleep SECONDS
puts "", format("200 waiting readers: %.2f%% of a core, over #{SECONDS} s", (Cpu.nanos - before) / 1e7 / SECONDS)
answer.fulfill(1)
abort "a reader was lost" unless readers.sum(&:value) == 200
