# frozen_string_literal: true

require_relative "comparison"

# Compares processes that load the gem with processes that do not. The gem changes how all code is compiled, so one
# process cannot be both. The two of a pair live side by side and take turns, so that noise falls on both alike.
class Sides
  JRUBY = File.expand_path("../../bin/jruby", __dir__)
  OPTIONS = %w[-J-Xms2g -J-Xmx2g -J-XX:+AlwaysPreTouch].freeze
  PAIRS = Comparison::SHORT ? 1 : Integer(ENV.fetch("BENCH_PAIRS", 5))
  THREADS = java.lang.management.ManagementFactory.thread_mx_bean

  def self.child? = ENV.key?("BENCH_SIDE")
  def self.gem? = ENV["BENCH_SIDE"] == "with"

  # In a child: does one turn for each line of input, and prints its own processor time. That leaves out the
  # compiler's turns on the cores, and the database's time, which would make the ratio smaller. Work on several
  # threads needs another clock.
  def self.serve(clock = THREADS.method(:current_thread_cpu_time))
    $stdout.sync = true
    $stdin.each_line do
      start = clock.call
      yield
      puts clock.call - start
    end
  end

  def initialize(*arguments, warm_up:, turns:)
    @command = [JRUBY, *(OPTIONS unless Comparison::SHORT), *arguments]
    @warm_up, @turns = [warm_up, turns].map { |count| Comparison::SHORT ? 1 : count }
  end

  def report(title, what = "the gem")
    ratios = Array.new(PAIRS) { pair }
    puts "", "#{title}, with #{what} over without it: #{Comparison.quantile(ratios, 0.5).round(3)}x",
         "  the median of #{@turns} turns in each pair of processes: #{ratios.sort.map { _1.round(3) }.join(", ")}"
  end

  private

  def pair
    children = %w[with without].map { |side| IO.popen({ "BENCH_SIDE" => side }, @command, "r+") }
    children.map { |child| Thread.new { @warm_up.times { turn(child) } } }.each(&:join)
    ratios = Comparison.pairs(children, @turns) { |child| turn(child) }.map { |times| times.reduce(:fdiv) }
    Comparison.quantile(ratios, 0.5)
  ensure
    children.each(&:close)
  end

  def turn(child)
    child.puts
    Integer(child.readline)
  end
end
