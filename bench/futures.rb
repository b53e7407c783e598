# frozen_string_literal: true

# What a future costs, beside concurrent-ruby's Promises and CompletableFuture. ARGV may name workloads.
require_relative "support/peers"

# Each workload has one method to a contestant, and gives the sum of 0...size.
class Workloads
  def fan_out_ours(size) = Array.new(size) { |n| JFuture.new { n } }.sum { |future| JFuture.await(future) }
  def fan_out_promises(size) = Array.new(size) { |n| Peers.promise { n } }.sum(&:value!)
  def fan_out_completable(size) = Array.new(size) { |n| Peers.supply { n } }.sum(&:join)
  def fan_out_lambdas(size) = Array.new(size) { |n| Peers.supply_lambda { n } }.sum(&:join)

  # For scale, with no future: JRuby keeps each block, and calls it later on the same thread.
  def fan_out_plain(size) = Array.new(size) { |n| keep { n } }.sum(&:call)
  def chain_plain(size) = Array.new(size) { keep { |sum| sum } }.reduce((0...size).sum) { |sum, link| link.call(sum) }
  def keep(&block) = block

  # The links only pass the value on. With a growing sum, the JVM deoptimizes in every run on JRuby 10.1.
  def chain_ours(size)
    link = JFuture.new { (0...size).sum }
    size.times { link = link.on_complete { |sum| sum } }
    JFuture.await(link)
  end

  def chain_promises(size)
    link = Peers.promise { (0...size).sum }
    size.times { link = link.then { |sum| sum } }
    link.value!
  end

  def chain_completable(size)
    link = Peers.supply { (0...size).sum }
    size.times { link = link.then_apply_async(Peers::Function.new { |sum| sum }, Peers::JDK_POOL) }
    link.join
  end

  # Both peers can run a cheap link on the caller's thread and spare it the pool, which on_complete never does.
  def chain_promises_inline(size)
    link = Peers.promise { (0...size).sum }.wait
    size.times { link = link.then_on(:immediate) { |sum| sum } }
    link.value!
  end

  def chain_completable_inline(size)
    link = Peers.supply { (0...size).sum }.tap(&:join)
    size.times { link = link.then_apply(Peers::Function.new { |sum| sum }) }
    link.join
  end

  def round_trip_ours(size) = Array.new(size) { |n| JFuture.await(JFuture.new { n }) }.sum
  def round_trip_promises(size) = Array.new(size) { |n| Peers.promise { n }.value! }.sum
  def round_trip_completable(size) = Array.new(size) { |n| Peers.supply { n }.join }.sum

  def all_ours(size) = JFuture.all(Array.new(size) { |n| JFuture.new { n } }).sum
  def all_promises(size) = Peers.zip(Array.new(size) { |n| Peers.promise { n } }).value!.sum
  def all_completable(size) = Peers.all_of(Array.new(size) { |n| Peers.supply { n } }).join.sum

  def map_ours(size) = JFuture.map(0...size) { |n| n }.sum
  alias map_promises all_promises
  alias map_completable all_completable
end

SIZES = { "fan_out" => 20_000, "chain" => 20_000, "round_trip" => 5_000, "all" => 20_000, "map" => 20_000 }.freeze
CONTESTANTS = { "j_future" => "ours", "concurrent-ruby" => "promises", "CompletableFuture" => "completable" }.freeze
# The further contestants that only some workloads have.
EXTRAS = {
  "fan_out" => { "CompletableFuture, lambdas" => "lambdas", "blocks alone" => "plain" },
  "chain" => { "concurrent-ruby, inline" => "promises_inline", "CompletableFuture, inline" => "completable_inline",
               "blocks alone" => "plain" }
}.freeze

def contestant(method, size)
  Comparison::Contestant.new(size, size * (size - 1) / 2) { Workloads.new.public_send(method, size) }
end

(ARGV.empty? ? SIZES : SIZES.slice(*ARGV)).each do |workload, usual_size|
  size = Comparison.scaled(usual_size)
  suffixes = CONTESTANTS.merge(EXTRAS.fetch(workload, {}))
  contestants = suffixes.transform_values { |suffix| contestant("#{workload}_#{suffix}", size) }
  Comparison.new("#{workload} of #{size}", contestants).report
end
