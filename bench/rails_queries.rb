# frozen_string_literal: true

# What the gem's hooks cost code that has no future: each workload with them, and with Rails' own methods put back.
# Both sides thus run the same compiled code.
require "rails_hooks"
require_relative "../examples/rails/shop"
require_relative "support/comparison"
require "action_view"

Shop.instance.boot
VIEW = ActionView::Base.empty

def best_toys = Product.where(shelf: "toys", sold: [7, 8, 9]).order(sold: :desc).limit(3)

WORKLOADS = {
  "find" => -> { Product.find(3).name == "books 3" },
  "where, order, limit" => -> { best_toys.to_a.size == 3 },
  "the same, to_sql alone" => -> { best_toys.to_sql },
  "link_to around tag.b" => -> { VIEW.link_to(VIEW.tag.b("text", class: %w[a b]), "/x", id: "y") }
}.freeze
CALLS = 50
ROUNDS = 301

def nanos_each(work, hooked)
  RailsHooks.set(hooked)
  # The swap has emptied the call sites' caches.
  20.times { work.call }
  Comparison::Contestant.new(CALLS, CALLS) { CALLS.times.count { work.call } }.nanos_each
end

puts "", "With the hooks over without: the median of #{ROUNDS} pairs of #{CALLS} calls"
WORKLOADS.each do |name, work|
  times = Comparison.take_turns({ with: true, without: false }, rounds: ROUNDS) do |on|
    nanos_each(work, on)
  end
  low, median, high = Comparison.quartiles(times[:with].zip(times[:without]).map { |with, without| with / without })
  micros = Comparison.quantile(times[:without], 0.5) / 1000
  puts format("  %<name>-24s %<micros>7.1f µs  %<median>.3fx  (quartiles %<low>.3f to %<high>.3f)",
              name: name, micros: micros, median: median, low: low, high: high)
end
