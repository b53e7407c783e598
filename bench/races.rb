# frozen_string_literal: true

# What the race detector adds to a map, in time and in memory.
require_relative "support/comparison"
require_relative "../spec/support/memory"
require "j_future/testing"

# It also waits for the JVM to let go of the weak references that the collector has cleared.
HEAP = Object.new.extend(Memory)

# Each yields after its map, while its variables, and so what is remembered of them, are still alive.
module Maps
  def self.reading(count)
    factors = [2]
    JFuture.await(JFuture.map(1..count) { |number| number * factors.first }) && yield
  end

  def self.summing(count)
    sum = 0
    mutex = Mutex.new
    JFuture.await(JFuture.map(1..count) { |number| mutex.synchronize { sum += number } }) && yield
  end
end

def run(name, count, watched, &look)
  watched ? JFuture::Testing.strict! { Maps.send(name, count, &look) } : Maps.send(name, count, &look)
end

def millis(...)
  start = Comparison.now
  run(...)
  (Comparison.now - start) / 1e6
end

def megabytes(name, count)
  before = HEAP.heap_bytes
  held = [false, true].map { |watched| run(name, count, watched) { HEAP.heap_bytes } }
  [held.last - held.first, HEAP.heap_bytes - before].map { |bytes| bytes / 1e6 }
end

COUNTS = [10_000, 100_000].map { |count| Comparison.scaled(count) }
ROUNDS = Comparison::SHORT ? 1 : 11
Comparison.warm_up(%i[reading summing].product([false, true])) { |name, on| run(name, COUNTS.first, on) { nil } }
puts "", "A map outside a strict test and inside one: the median of #{ROUNDS} turns, and the heap that the test adds",
     "  items that are   count  outside ms  inside ms  ratio  MB at its end  MB afterwards"
%i[reading summing].product(COUNTS) do |name, count|
  outside, inside = Comparison.pairs([false, true], ROUNDS) { |watched| millis(name, count, watched) { nil } }
                              .transpose.map { |times| Comparison.quantile(times, 0.5) }
  during, after = megabytes(name, count)
  puts format("  %<name>-12s %<count>9d %<outside>11.1f %<inside>10.1f %<ratio>6.1f %<during>14.1f %<after>14.1f",
              name:, count:, outside:, inside:, ratio: inside / outside, during:, after:)
end
