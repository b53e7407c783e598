# frozen_string_literal: true

# How the time grows with ten times as many futures, and how much of that is the collector's. ARGV may name shapes.
require "j_future"
require_relative "support/comparison"

FEW = Comparison.scaled(20_000)
MANY = 10 * FEW
# Each future of these shapes waits on a thread of its own.
FEW_WAITERS = { callers_of_an_actor: 100, readers_of_a_paced_throttle: 100 }.freeze

{ default: 20, one: 1, left: 2, right: 2, crowd: 1_000 }.each do |name, size|
  JFuture::ExecutorFactory.create(name: name, max_pool_size: size, queue_size: 10 * MANY)
end

# Each shape gives the sum of 0...size.
class Shapes
  def fan_out(size) = read_each(Array.new(size) { |n| JFuture.new { n } })
  def all(size) = JFuture.all(Array.new(size) { |n| JFuture.new { n } }).sum
  def map(size) = JFuture.map(0...size) { |n| n }.sum

  def chain(size)
    JFuture.await(size.times.reduce(JFuture.new { (0...size).sum }) { |link, _| link.on_complete { |sum| sum } })
  end

  def lazy_on_one_token(size)
    token = JFuture::Promise.new
    JFuture.all(Array.new(size) { |n| JFuture.new(lazy: true, cancel_on: token) { n } }).sum
  end

  def nested_all_on_one_thread(size)
    JFuture.await(on(:one) { JFuture.all(Array.new(size) { |n| on(:one) { on(:one) { n } } }).sum })
  end

  # The gate fills both pools before any block reads.
  def full_pools_reading_each_other(size)
    gate = Queue.new
    readers = Array.new(size) do |n|
      mine, other = %i[left right].rotate(n)
      on(mine) { gate.pop || (on(other) { n } + 0) }
    end
    gate.close
    read_each(readers)
  end

  def map_beside_a_heartbeat(size)
    JFuture.scope do
      JFuture.every(interval_millis: 1_000) { nil }
      JFuture.map(0...size, concurrency: size / 10) { |n| n }
    end.sum
  end

  def callers_of_an_actor(size)
    actor = JFuture::Actor.new(->(&block) { block.call })
    queue_up(size) { |work| actor.call(&work) }
  end

  def readers_of_a_paced_throttle(size)
    JFuture::ExecutorFactory.create_throttled(name: :paced, per_second: 1e6, limit: 1)
    queue_up(size) { |work| on(:paced, &work) }
  end

  private

  # The block starts one piece of work. The first holds the others up until each has a reader.
  def queue_up(size)
    queued = java.util.concurrent.CountDownLatch.new(size)
    yield proc { queued.await }
    read_each(Array.new(size) { |n| on(:crowd) { JFuture.await([yield(proc { n }), queued.count_down].first) } })
  end

  def on(pool, &block) = JFuture.new(executor: pool, &block)
  def read_each(futures) = futures.sum { |future| JFuture.await(future) }
end

COLLECTORS = java.lang.management.ManagementFactory.garbage_collector_mx_beans

def collector_nanos = COLLECTORS.sum(&:collection_time) * 1e6

# Either size makes as many futures, and as much garbage. Gives the nanoseconds for each: all, and the collector's.
def sample(shape, size, total)
  before = collector_nanos
  work = Comparison::Contestant.new(size, (0...size).sum) { Shapes.new.public_send(shape, size) }
  [Array.new(total / size) { work.nanos_each }.sum * size / total, (collector_nanos - before) / total]
end

puts "", "from #{FEW} to #{MANY} futures, or 100 to 1000 waiting blocks: the time for each, and how the whole grows"
(ARGV.empty? ? Shapes.public_instance_methods(false).sort : ARGV).each do |shape|
  least = FEW_WAITERS.fetch(shape.to_sym, FEW)
  most = 10 * least
  samples = Comparison.take_turns({ few: least, many: most }, rounds: 5) { |size| sample(shape, size, most) }
  # Means, because a median would leave out the rounds with a collection.
  (few, few_collecting), (many, many_collecting) = samples.values.map { |all| all.transpose.map { _1.sum / _1.size } }
  puts format("  %<shape>-30s %<few>8.0f ns, %<many>8.0f ns: %<growth>4.1fx, and %<own>4.1fx without the collector",
              shape: shape, few: few, many: many, growth: 10 * many / few,
              own: 10 * (many - many_collecting) / (few - few_collecting))
end
