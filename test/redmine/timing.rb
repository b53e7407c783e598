# frozen_string_literal: true

require "rails_hooks"
require_relative "../../bench/support/comparison"
require_relative "profile"

# What Redmine's pages gain from futures, and what the gem costs those that have none.
class Timing
  PAGES = %w[/projects/ecookbook /users/2 /issues/3 /projects/ecookbook/issues/report].freeze
  LATENCIES_MILLIS = [0, 2, 10].freeze
  ROUNDS = Comparison.scaled(Comparison::ROUNDS)
  PROFILED_REQUESTS = Comparison.scaled(30 * Comparison::ROUNDS)
  COST_PAIRS = Comparison.scaled(3 * Comparison::ROUNDS)
  THREADS = java.lang.management.ManagementFactory.thread_mx_bean

  # For the driver: counts the statements that reach the database, with Rails' pings, and makes each take longer.
  module Distance
    STATEMENTS = Concurrent::AtomicFixnum.new

    class << self
      attr_accessor :millis
    end

    %i[async_exec exec_params query].each do |name|
      define_method(name) do |*arguments|
        STATEMENTS.increment
        sleep(Distance.millis / 1000.0) if Distance.millis.positive?
        super(*arguments)
      end
    end
  end

  def initialize(visitor)
    @visitor = visitor
    Distance.millis = 0
    PG::Connection.prepend(Distance)
  end

  def report
    Comparison.warm_up(PAGES.product([true, false])) { |path, on| with_futures(path, on) }
    ENV.fetch("BENCH", "pages profile cost").split.each { |part| send(:"report_#{part}") }
  ensure
    # The checks that follow need the futures, the hooks and no delay.
    Conversion.on = true
    RailsHooks.set(true)
    Distance.millis = 0
  end

  private

  def report_pages
    puts "", "The median of #{ROUNDS} requests of each kind, in turns: ms (queries)",
         "  #{"page".ljust(36)}latency         stock  with futures  times as fast"
    PAGES.product(LATENCIES_MILLIS) { |path, millis| report_page(path, millis) }
  end

  def report_page(path, millis)
    Distance.millis = millis
    stock, ours = pairs(ROUNDS) { |on| with_futures(path, on) }.map do |samples|
      samples.transpose.map { |figures| Comparison.quantile(figures, 0.5) }
    end
    puts format("  %<path>-36s %<millis>3d ms  %<stock>12s  %<ours>12s  %<ratio>.2f",
                path:, millis:, stock: show(*stock), ours: show(*ours), ratio: stock.first / ours.first)
  end

  def report_profile
    Distance.millis = 0
    puts "", "The gem's share of the processor's time, with a 95% interval"
    { "the stock pages" => [PAGES, false], "/users/2 with futures" => [%w[/users/2], true] }.each do |name, (paths, on)|
      profile = Profile.new { paths.cycle.first(PROFILED_REQUESTS).each { |path| with_futures(path, on) } }
      puts "  #{name}: #{profile}"
    end
  end

  # Both sides run the same compiled code, which two processes would not. The time is the request's own processor time,
  # which leaves out the compiler's turns on the cores, and the database's time, which would make the ratio smaller.
  def report_cost
    Distance.millis = 0
    Conversion.on = false
    ratios = PAGES.flat_map do |path|
      without, with = pairs(COST_PAIRS) { |hooked| processor_nanos(path, hooked) }
      with.zip(without).map { |one, other| one.fdiv(other) }
    end
    # The median lies between these two shares of the samples, 95 times in 100.
    margin = 0.98 / Math.sqrt(ratios.size)
    low, median, high = [-margin, 0, margin].map { |offset| Comparison.quantile(ratios, 0.5 + offset) }
    puts "", format("The stock pages with the gem's hooks over without them: %<median>.3fx, the median of %<count>d " \
                    "pairs (95%% interval %<low>.3f to %<high>.3f)", median:, count: ratios.size, low:, high:)
  end

  def processor_nanos(path, hooked)
    RailsHooks.set(hooked)
    # The swap has emptied the call sites' caches.
    measure(path)
    # Whatever else the machine does can only add to a time, so the least of a few is the truest.
    Array.new(3) do
      start = THREADS.current_thread_cpu_time
      measure(path)
      THREADS.current_thread_cpu_time - start
    end.min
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
