# frozen_string_literal: true

# What the gem adds to the boot of a small Rails application. BENCH_BASELINE names the lib folder of another version,
# which then takes the place of no gem at all.
require_relative "support/sides"

def seconds(side)
  baseline = ENV.fetch("BENCH_BASELINE", nil) if side == "without"
  start = Comparison.now
  system({ "BENCH_SIDE" => baseline ? "with" : side }, Sides::JRUBY, *(["-I", baseline] if baseline), __FILE__,
         exception: true)
  (Comparison.now - start) / 1e9
end

unless Sides.child?
  pairs = Comparison.pairs(%w[with without], Comparison::SHORT ? 1 : Comparison::ROUNDS) { |side| seconds(side) }
  low, median, high = Comparison.quartiles(pairs.map { |pair| pair.reduce(:/) })
  puts "", format("A boot with the gem over one of %<seconds>.1f s without: %<median>.3fx (quartiles %<low>.3f to " \
                  "%<high>.3f)", seconds: Comparison.quantile(pairs.map(&:last), 0.5), median:, low:, high:)
  exit
end

require_relative "support/bare_application"
