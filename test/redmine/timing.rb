# frozen_string_literal: true

require_relative "../../bench/support/sides"

# What Redmine's pages gain from futures, and what the gem costs those that have none.
class Timing
  PAGES = %w[/projects/ecookbook /users/2 /issues/3 /projects/ecookbook/issues/report].freeze
  LATENCIES_MILLIS = [0, 2, 10].freeze
  ROUNDS = Comparison.scaled(Comparison::ROUNDS)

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
    ENV.fetch("BENCH", "pages cost races").split.each { |part| send(:"report_#{part}") }
  ensure
    # The checks that follow need the futures, and no delay.
    Conversion.on = true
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
    stock, ours = Comparison.pairs([false, true], ROUNDS) { |on| with_futures(path, on) }.transpose.map do |samples|
      samples.transpose.map { |figures| Comparison.quantile(figures, 0.5) }
    end
    puts format("  %<path>-36s %<millis>3d ms  %<stock>12s  %<ours>12s  %<ratio>.2f",
                path:, millis:, stock: show(*stock), ours: show(*ours), ratio: stock.first / ours.first)
  end

  def report_cost
    Sides.new("-I#{__dir__}/stand_ins", "#{__dir__}/side.rb", *PAGES, warm_up: 100, turns: 40).report("The stock pages")
  end

  def report_races
    Sides.new("-I#{__dir__}/stand_ins", "#{__dir__}/races_side.rb", *PAGES, warm_up: 100, turns: 40)
         .report("The converted pages", "the race detector")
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
