# frozen_string_literal: true

# Times several contestants in one process, taking turns, so that noise and heat fall on all alike.
class Comparison
  WARM_UP_SECONDS = Float(ENV.fetch("BENCH_WARM_UP", 3))
  ROUNDS = Integer(ENV.fetch("BENCH_ROUNDS", 11))

  # Its block does +operations+ operations, and must return +expected+.
  class Contestant
    def initialize(operations, expected, &work)
      @operations = operations
      @expected = expected
      @work = work
    end

    def nanos_each
      start = Comparison.now
      result = @work.call
      nanos = Comparison.now - start
      raise "got #{result.inspect}, not #{@expected.inspect}" unless result == @expected

      nanos.fdiv(@operations)
    end
  end

  def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC, :nanosecond)
  def self.quantile(samples, share) = samples.sort[((samples.size - 1) * share).round]
  def self.quartiles(samples) = [0.25, 0.5, 0.75].map { |share| quantile(samples, share) }

  # Gives each contestant's samples, which the block takes. +warm_up+ multiplies the usual time for that.
  def self.take_turns(contestants, rounds: ROUNDS, warm_up: 1)
    contestants.each_value do |contestant|
      finish = now + (WARM_UP_SECONDS * warm_up * 1e9)
      yield contestant while now < finish
    end
    samples = contestants.transform_values { [] }
    rounds.times { |round| contestants.keys.rotate(round).each { |name| samples[name] << yield(contestants[name]) } }
    samples
  end

  def initialize(title, contestants, rounds: ROUNDS)
    @rounds = rounds
    @title = title
    @contestants = contestants
  end

  # Each ratio is that contestant's time over the first one's.
  def report
    samples = Comparison.take_turns(@contestants, rounds: @rounds, &:nanos_each)
    rows = samples.transform_values { |times| Comparison.quartiles(times) }
    base = rows.values.first[1]
    puts "", @title
    rows.each do |name, (low, median, high)|
      puts format("  %<name>-20s %<median>10.1f ns  (quartiles %<low>.1f to %<high>.1f)  %<ratio>.2fx",
                  name: name, median: median, low: low, high: high, ratio: median / base)
    end
  end
end
