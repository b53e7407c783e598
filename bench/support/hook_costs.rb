# frozen_string_literal: true

require_relative "comparison"

# Times workloads with some of the gem's hooks and without, in pairs. Both sides thus run the same compiled code.
class HookCosts
  CALLS = 50
  ROUNDS = 301

  # The switch is called with true or false.
  def initialize(switch)
    @switch = switch
  end

  def report(workloads)
    puts "", "With the hooks over without: the median of #{ROUNDS} pairs of #{CALLS} calls"
    workloads.each do |name, work|
      times = Comparison.take_turns({ with: true, without: false }, rounds: ROUNDS) { |on| nanos_each(work, on) }
      low, median, high = Comparison.quartiles(times[:with].zip(times[:without]).map { |pair| pair.reduce(:/) })
      micros = Comparison.quantile(times[:without], 0.5) / 1000
      puts format("  %<name>-24s %<micros>7.1f µs  %<median>.3fx  (quartiles %<low>.3f to %<high>.3f)",
                  name: name, micros: micros, median: median, low: low, high: high)
    end
  end

  private

  def nanos_each(work, hooked)
    @switch.call(hooked)
    # The swap has emptied the call sites' caches.
    20.times { work.call }
    Comparison::Contestant.new(CALLS, CALLS) { CALLS.times.count { work.call } }.nanos_each
  end
end
