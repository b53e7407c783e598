# frozen_string_literal: true

# The heap that a settled future keeps, beyond its value.
require_relative "support/heap"
require_relative "support/peers"

def bytes_each(count, settled, &block)
  kept = Array.new(count)
  before = Heap.bytes
  kept.fill(&block)
  Thread.pass until kept.all?(&settled)
  (Heap.bytes - before).fdiv(kept.size)
end

head = JFuture.new { nil }
contestants = {
  "j_future, unread" => [:is_done?, proc { JFuture.new { nil } }],
  "j_future, a callback" => [:is_done?, proc { head.on_complete { nil } }],
  "j_future, once read" => [:nil?, proc { JFuture.new { nil } }],
  "concurrent-ruby" => [:resolved?, proc { Peers.promise { nil } }]
}
COUNTS = [5_000, 50_000, 500_000].map { |count| Comparison.scaled(count) }
puts "", "bytes kept by a settled future, of #{COUNTS.drop(1).join(" and of ")}"
contestants.each do |name, (settled, make)|
  _, few, many = COUNTS.map { |count| bytes_each(count, settled, &make) }
  puts format("  %<name>-20s %<few>6.0f %<many>6.0f", name: name, few: few, many: many)
end
