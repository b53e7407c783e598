# frozen_string_literal: true

# What its creator's thread state adds to a future, by the size of that state.
require "j_future"
require_relative "support/comparison"

THREADS = java.lang.management.ManagementFactory.thread_mx_bean
Row = Struct.new(:id)

def with_state(value, count)
  Thread.current[:state] = value if value
  Array.new(count) { JFuture.new { 1 } }.sum { |future| JFuture.await(future) }
end

def allocated
  before = THREADS.get_thread_allocated_bytes(THREADS.all_thread_ids).sum
  yield
  THREADS.get_thread_allocated_bytes(THREADS.all_thread_ids).sum - before
end

# A list is as many objects as its rows and itself, and a row has one part of its own. Nested lists hide their size.
def rows(count) = Array.new(count - 1) { |id| Row.new(id) }
STATES = { "100 objects" => rows(100), "1,000 objects" => rows(1_000), "5,000 objects, the bound" => rows(5_001),
           "100,000 objects" => rows(100_000), "100,000, in lists of 100" => Array.new(1_000) { rows(100) } }.freeze

SIZE = Comparison.scaled(200)
contestants = STATES.transform_values { |value| Comparison::Contestant.new(SIZE, SIZE) { with_state(value, SIZE) } }
Comparison.new("a future whose creator has one key", contestants).report

puts "", "bytes allocated for each future, by all threads"
count = Comparison.scaled(200_000)
{ "no key" => nil, "a Symbol" => :acme }.each do |name, value|
  bytes = Array.new(5) { Thread.new { allocated { with_state(value, count) } }.value }
  puts format("  %<name>-26s %<bytes>10.0f", name: name, bytes: bytes.min.fdiv(count))
end
