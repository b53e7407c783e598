# frozen_string_literal: true

# Times several contestants in one process, taking turns, so that noise and heat fall on all alike.
class Comparison
  WARM_UP_SECONDS = Float(ENV.fetch("BENCH_WARM_UP", 4))
  ROUNDS = Integer(ENV.fetch("BENCH_ROUNDS", 21))

  def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC, :nanosecond)
  def self.quantile(samples, share) = samples.sort[((samples.size - 1) * share).round]

  # Each contestant is a lambda that does +operations+ operations and returns +expected+.
  def initialize(title, operations:, expected:, contestants:)
    @title = title
    @operations = operations
    @expected = expected
    @contestants = contestants
  end

  def report
    @contestants.each_key { |name| warm_up(name) }
    samples = @contestants.transform_values { [] }
    ROUNDS.times { |round| @contestants.keys.rotate(round).each { |name| samples[name] << time(name) } }
    puts "", @title
    base = Comparison.quantile(samples.values.first, 0.5)
    samples.each { |name, times| puts row(name, times, base) }
  end

  private

  def warm_up(name)
    finish = Comparison.now + (WARM_UP_SECONDS * 1e9)
    time(name) while Comparison.now < finish
  end

  def time(name)
    start = Comparison.now
    result = @contestants.fetch(name).call
    nanos = Comparison.now - start
    raise "#{name} gave #{result.inspect}, not #{@expected.inspect}" unless result == @expected

    nanos.fdiv(@operations)
  end

  def row(name, times, base)
    low, median, high = [0.25, 0.5, 0.75].map { |share| Comparison.quantile(times, share) }
    format("  %<name>-20s %<median>10.1f ns  (quartiles %<low>.1f to %<high>.1f)  %<ratio>.2fx",
           name: name, median: median, low: low, high: high, ratio: median / base)
  end
end
