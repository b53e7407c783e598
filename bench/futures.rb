# frozen_string_literal: true

# What a future costs, beside concurrent-ruby's Promises and CompletableFuture. ARGV may name workloads.
require_relative "support/peers"

# Each workload has one method to a contestant, and gives the sum of 0...size.
module Workloads
  extend self

  def fan_out_ours(size) = Array.new(size) { |n| JFuture.new { n } }.sum { |future| JFuture.await(future) }
  def fan_out_promises(size) = Array.new(size) { |n| Peers.promise { n } }.sum(&:value!)
  def fan_out_completable(size) = Array.new(size) { |n| Peers.supply { n } }.sum(&:join)

  def chain_ours(size) = JFuture.await(chain(size, JFuture.new { 0 }) { |link, n| link.on_complete { |sum| sum + n } })
  def chain_promises(size) = chain(size, Peers.promise { 0 }) { |link, n| link.then { |sum| sum + n } }.value!

  def chain_completable(size)
    chain(size, Peers.supply { 0 }) { |link, n| link.then_apply_async(->(sum) { sum + n }, Peers::JDK_POOL) }.join
  end

  def round_trip_ours(size) = total(size) { |n| JFuture.await(JFuture.new { n }) }
  def round_trip_promises(size) = total(size) { |n| Peers.promise { n }.value! }
  def round_trip_completable(size) = total(size) { |n| Peers.supply { n }.join }

  def all_ours(size) = JFuture.all(Array.new(size) { |n| JFuture.new { n } }).sum

  def all_promises(size)
    Peers::Promises.zip_futures_on(Peers::RUBY_POOL, *Array.new(size) do |n|
                                                       Peers.promise do
                                                         n
                                                       end
                                                     end).value!.sum
  end

  def all_completable(size) = Peers.all_of(Array.new(size) { |n| Peers.supply { n } }).join.sum

  def map_ours(size) = JFuture.map(0...size) { |n| n }.sum
  alias map_promises all_promises
  alias map_completable all_completable

  private

  def chain(size, link)
    size.times { |n| link = yield link, n }
    link
  end

  def total(size)
    sum = 0
    size.times { |n| sum += yield n }
    sum
  end
end

SIZES = { "fan_out" => 20_000, "chain" => 20_000, "round_trip" => 5_000, "all" => 20_000, "map" => 100_000 }.freeze
CONTESTANTS = { "j_future" => "ours", "concurrent-ruby" => "promises", "CompletableFuture" => "completable" }.freeze

def contestant(method, size) = Comparison::Contestant.new(size, size * (size - 1) / 2) { Workloads.send(method, size) }

(ARGV.empty? ? SIZES : SIZES.slice(*ARGV)).each do |workload, size|
  contestants = CONTESTANTS.transform_values { |suffix| contestant("#{workload}_#{suffix}", size) }
  contestants["j_future, 10x size"] = contestant("#{workload}_ours", size * 10)
  Comparison.new("#{workload} of #{size}", contestants).report
end
