# frozen_string_literal: true

# A service that gets five times the requests that it can answer, and has a fallback for each. Requests come at a
# fixed rate, whatever becomes of the earlier ones. The last two rows are set up without a bound that fails.
require "j_future"
require_relative "support/comparison"
require_relative "support/heap"

Factory = JFuture::ExecutorFactory
CAPACITY = 500
RATE = 5 * CAPACITY
SECONDS = Comparison.scaled(Integer(ENV.fetch("BENCH_SECONDS", 10)))
# A request has 250 ms. The call that it makes has 200 of them, which leaves time for the fallback.
REQUEST_MILLIS = 250
CALL_MILLIS = 200
SHEDDING = { queue_size: 50, fallback_policy: :fail }.freeze

# Each answers 500 calls a second: ten at a time, of 20 ms each.
SERVICES = {
  "a pool, :fail" => -> { Factory.create(name: :service, max_pool_size: 10, **SHEDDING) },
  "limit:, :fail" => -> { Factory.create_throttled(name: :service, on: :calls, limit: 10, **SHEDDING) },
  "per_second:, :fail" => -> { Factory.create_throttled(name: :service, on: :calls, per_second: CAPACITY, **SHEDDING) },
  "a pool, :abort" => -> { Factory.create(name: :service, max_pool_size: 10, queue_size: 50) },
  "limit:, no bound" => -> { Factory.create_throttled(name: :service, on: :calls, limit: 10) }
}.freeze

# Sends the requests, and counts how they end. It keeps nothing for each, so that the heap shows the gem's alone.
class Load
  ATOMIC = java.util.concurrent.atomic.AtomicLong

  def initialize
    @counts = %i[answer fallback error late].to_h { |outcome| [outcome, ATOMIC.new] }
    @slowest = ATOMIC.new
    @open = ATOMIC.new
  end

  # A request's time counts from when it was due, so a sender that falls behind hides nothing.
  def send_for(seconds)
    start = Comparison.now
    (seconds * RATE).times do |n|
      due = start + (n * 1_000_000_000 / RATE)
      sleep 0.001 while Comparison.now < due
      request(due)
    end
    self
  end

  def finish
    sleep 0.01 until @open.get.zero?
    { **@counts.transform_values(&:get), slowest: @slowest.get / 1e6 }
  end

  private

  def request(due)
    @open.increment_and_get
    call = JFuture.new(executor: :service, deadline_millis: CALL_MILLIS) { sleep(0.02) && :answer }
    JFuture.recover(call) { :fallback }.on_complete { |outcome| ended(outcome, due) }
  rescue java.util.concurrent.RejectedExecutionException
    ended(:error, due)
  end

  def ended(outcome, due)
    nanos = Comparison.now - due
    @counts.fetch(outcome).increment_and_get
    @counts.fetch(:late).increment_and_get if nanos > REQUEST_MILLIS * 1e6
    slowest = @slowest.get
    slowest = @slowest.get until nanos <= slowest || @slowest.compare_and_set(slowest, nanos)
    @open.decrement_and_get
  end
end

# In a run of its own, because the collections that measure the heap would make requests late.
def heap_growth
  load = Load.new
  early, late = [1, SECONDS].map { |seconds| load.send_for(seconds) && Heap.bytes }
  load.finish
  late.fdiv(early)
end

Factory.create(name: :calls, max_pool_size: 20)
puts "", "#{RATE} requests a second for #{SECONDS} s, to a service that can answer #{CAPACITY}"
SERVICES.each do |name, create|
  create.call
  Load.new.send_for([SECONDS, 5].min).finish
  result = Load.new.send_for(SECONDS).finish
  raise "requests were lost" unless result.values_at(:answer, :fallback, :error).sum == SECONDS * RATE

  puts format("  %<name>-20s %<answer>6d answers, %<fallback>6d fallbacks, %<error>6d errors; %<late>d late, " \
              "the slowest %<slowest>.0f ms; heap %<heap>.2fx", name: name, heap: heap_growth, **result)
end
