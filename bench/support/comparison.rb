# frozen_string_literal: true

# Times several contestants in one process, taking turns, so that noise and heat fall on all alike.
class Comparison
  # A short run only shows that a benchmark works: it has no warm-up, one round and a hundredth of the work.
  SHORT = ENV.key?("BENCH_SHORT")
  MAX_WARM_UP_SECONDS = SHORT ? 0 : Integer(ENV.fetch("BENCH_WARM_UP", 15))
  COMPILER = java.lang.management.ManagementFactory.compilation_mx_bean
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

  def self.scaled(count) = SHORT ? [count / 100, 1].max : count
  def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC, :nanosecond)
  def self.quantile(samples, share) = samples.sort[((samples.size - 1) * share).round]
  def self.quartiles(samples) = [0.25, 0.5, 0.75].map { |share| quantile(samples, share) }

  # A second each, in turns, until the compiler is busy for under 5% of the time. While it works it takes a core.
  def self.warm_up(contestants)
    MAX_WARM_UP_SECONDS.times do
      start = now
      compiled = COMPILER.total_compilation_time
      contestants.each do |contestant|
        finish = now + 1e9
        yield contestant while now < finish
      end
      break if (COMPILER.total_compilation_time - compiled) * 1e6 < 0.05 * (now - start)
    end
  end

  # A pair of samples for each round, in the order of the two sides, which go first by turns.
  def self.pairs(sides, rounds, &sample) = Array.new(rounds) { |round| sides.rotate(round).map(&sample).rotate(round) }

  # Gives each contestant's samples, which the block takes.
  def self.take_turns(contestants, rounds: ROUNDS, &sample)
    warm_up(contestants.values, &sample)
    samples = contestants.transform_values { [] }
    (SHORT ? 1 : rounds).times do |round|
      contestants.keys.rotate(round).each { |name| samples[name] << yield(contestants[name]) }
    end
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
      puts format("  %<name>-26s %<median>10.1f ns  (quartiles %<low>.1f to %<high>.1f)  %<ratio>.2fx",
                  name: name, median: median, low: low, high: high, ratio: median / base)
      record(name, median, median / base)
    end
  end

  private

  # For bin/rake bench, which sums up several processes.
  def record(*row)
    File.write(ENV["BENCH_RESULTS"], "#{[@title, *row].join("\t")}\n", mode: "a") if ENV.key?("BENCH_RESULTS")
  end
end
