# frozen_string_literal: true

require "tempfile"
require_relative "rails_stack"

# One process of RSpec: on one JRuby, with one Rails on its load path.
class SpecRun
  RSPEC = ["-e", '$0 = "rspec"; require "rspec/core"; RSpec::Core::Runner.invoke', "--"].freeze
  PROGRESS = ["--require", File.join(__dir__, "spec_progress"), "--format", "SpecProgress"].freeze
  NEEDS = %i[rspec h2 logback other_libraries request_store sentry sequel sqlite yard].freeze

  # The specs' time goes on warming up, which the quick compiler alone does sooner. Choosing it also shrinks the code
  # cache to 48 MB, which they overfill, so this restores the usual size.
  QUICK_COMPILER = %w[-J-XX:TieredStopAtLevel=1 -J-XX:ReservedCodeCacheSize=240m].freeze

  # Two at a time, so give the longest first. Every run is made, even after one has failed.
  def self.side_by_side(runs)
    runs.each(&:fetch)
    waiting = Queue.new(runs).close
    work = -> { Enumerator.produce { waiting.pop or raise StopIteration }.reject(&:passes?) }
    failed = Array.new(2) { Thread.new { work.call } }.flat_map(&:value)
    abort "Failed: #{failed.join("; ")}" if failed.any?
  end

  def initialize(title, arguments, env: {}, quick: true)
    @arguments = arguments
    @title = [title, *env["J_FUTURE_JRUBY"]&.then { "JRuby #{_1}" }, *env["J_FUTURE_JAVA"]&.then { "Java #{_1}" }]
             .join(", ")
    @env = env.merge(Toolchain::WITH_ASSERTIONS, "SPEC_TITLE" => @title)
    @stack = RailsStack.new
    @options = quick ? QUICK_COMPILER : []
  end

  def to_s = @title

  def run(*more) = @stack.jruby(*@options, *RSPEC, *more, *@arguments, needs: NEEDS, env: @env)

  # Two processes must not fetch one thing at once.
  def fetch = @stack.jruby("--version", needs: NEEDS, env: @env)

  # Shows its progress as it goes, and prints its report in one piece at the end.
  def passes?
    Tempfile.create("rspec") do |report|
      run("--format", "progress", "--out", report.path, *PROGRESS)
      true
    rescue RuntimeError => e
      warn e.message
      false
    ensure
      puts "\n== #{self}\n#{File.read(report.path)}"
    end
  end
end
