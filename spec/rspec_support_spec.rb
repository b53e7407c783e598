# frozen_string_literal: true

RSpec.describe "j_future/rspec, in a process of its own", :process do
  program = "spec/support/programs/strict_examples.rb"

  before(:context) { @result = Watchdog.guard(program) { rspec_process(program) } }

  define_method(:line_of) { |code| "#{program}:#{File.readlines(program).index { _1.include?(code) } + 1}" }

  # What RSpec has printed about one failure.
  def report(title) = @result.out.split(/^  \d+\) /).drop(1).find { _1.lines.first.chomp.end_with?(title) }

  it "fails the examples that should fail, and no others" do
    failed = @result.out.scan(/^rspec \S+ # (.*)/).flatten
    expect(failed).to all(include(" fails "))
    expect(@result.out).to include "18 examples, #{File.read(program).scan(/it[( ]"fails/).size} failures"
    expect(@result.success).to be false
  end

  it "shows the line of an unread expectation, and the cure" do
    expect(report("an unread expectation"))
      .to include("Failure/Error: JFuture.new { expect(1).to eq 2 }", "expected: 2", line_of("expect(1).to eq 2"),
                  "a future that nothing read", "JFuture.await")
  end

  it "shows the line that read a key which was held back, and the cure" do
    expect(report("with a key that was held back"))
      .to include("Failure/Error: def client = Thread.current[:client]", "JFuture.carry(:client)")
    expect(report("with a key that was held back")).not_to include "lib/j_future"
  end

  it "finds the unread failures of inline examples and of hooks" do
    expect(report("inline with an unread failure")).to include "IOError", "a future that nothing read"
    expect(report("a hook's future")).to include "made by a hook"
  end

  it "shows the lines of a race, although they are in the file that has required it" do
    expect(report("with a race")).to include("JFuture::RaceError", "the Array in seen", line_of("seen[0] = number"))
  end

  it "refuses a bad tag" do
    expect(report("a bad tag")).to include "strict_futures must be true or false"
  end

  it "has a let hang on RSpec's lock, as the docs warn" do
    expect(report("on the lock")).to include "timed out after 200 ms"
  end

  it "says what it is waiting for, and that the example has failed" do
    expect(@result.err).to include("still waiting for the block at", "#{line_of("said.pop")} on pool default (running)",
                                   "The test has already failed: too early")
  end
end
