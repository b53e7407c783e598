# frozen_string_literal: true

require "rails_hooks"
require_relative "../../bench/support/comparison"

# What Redmine's pages gain from futures, and what the gem costs those that have none.
class Timing
  PAGES = %w[/projects/ecookbook /users/2 /issues/3 /projects/ecookbook/issues/report].freeze
  LATENCIES_MILLIS = [0, 2, 10].freeze
  ROUNDS = Integer(ENV.fetch("BENCH_ROUNDS", 21))

  # For the adapter: counts the statements that reach the database, and makes each take longer.
  module Distance
    STATEMENTS = Concurrent::AtomicFixnum.new

    class << self
      attr_accessor :millis
    end

    private

    def log(...)
      STATEMENTS.increment
      sleep(Distance.millis / 1000.0) if Distance.millis.positive?
      super
    end
  end

  def initialize(visitor)
    @visitor = visitor
    Distance.millis = 0
    ActiveRecord::Base.connection_pool.with_connection { |connection| connection.class.prepend(Distance) }
  end

  def report
    Comparison.warm_up(PAGES.product([true, false])) { |path, on| with_futures(path, on) }
    puts "", "The median of #{ROUNDS} requests of each kind, in turns: ms (queries)",
         "  #{"page".ljust(36)}latency         stock  with futures  times as fast"
    PAGES.product(LATENCIES_MILLIS) { |path, millis| report_page(path, millis) }
    report_cost
  end

  private

  def report_page(path, millis)
    Distance.millis = millis
    stock, ours = pairs(ROUNDS) { |on| with_futures(path, on) }.map do |samples|
      samples.transpose.map { |figures| Comparison.quantile(figures, 0.5) }
    end
    puts format("  %<path>-36s %<millis>3d ms  %<stock>12s  %<ours>12s  %<ratio>.2f",
                path:, millis:, stock: show(*stock), ours: show(*ours), ratio: stock.first / ours.first)
  end

  # Both sides run the same compiled code, so this can resolve a percent, which two processes cannot.
  def report_cost
    Distance.millis = 0
    Conversion.on = false
    without, with = pairs(10 * ROUNDS) do |hooked|
      RailsHooks.set(hooked)
      # The swap has emptied the call sites' caches.
      Array.new(2) { PAGES.sum { |path| measure(path).first } }.last
    end
    low, median, high = Comparison.quartiles(with.zip(without).map { |one, other| one / other })
    puts "", format("The stock pages with the gem's hooks over without them, at 0 ms: %<median>.3fx " \
                    "(quartiles of %<count>d pairs: %<low>.3f to %<high>.3f)", median:, count: with.size, low:, high:)
  end

  # The samples for false and for true, which go first by turns.
  def pairs(rounds, &sample)
    Array.new(rounds) { |round| [false, true].rotate(round).map(&sample).rotate(round) }.transpose
  end

  def with_futures(path, on)
    Conversion.on = on
    measure(path)
  end

  def measure(path)
    statements = Distance::STATEMENTS.value
    start = Comparison.now
    raise "#{path} has failed" unless @visitor.get(path).ok?

    [(Comparison.now - start) / 1e6, Distance::STATEMENTS.value - statements]
  end

  def show(millis, statements) = "#{millis.round(1)} (#{statements})"
end
