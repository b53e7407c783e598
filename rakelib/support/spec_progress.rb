# frozen_string_literal: true

# An RSpec formatter that says how far a run has got. It writes whole lines, because two runs share the terminal.
class SpecProgress
  RSpec::Core::Formatters.register(self, :start, :example_finished, :example_failed)

  LINES = 20

  def initialize(output)
    @output = output
    @done = 0
  end

  def start(notification)
    @total = notification.count
    @began = now
    say "#{@total} examples"
  end

  def example_finished(_notification)
    @done += 1
    say "#{@done} of #{@total} after #{(now - @began).round} s" if @done * LINES / @total > (@done - 1) * LINES / @total
  end

  def example_failed(notification) = say("FAILED #{notification.example.location}")

  private

  def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

  def say(text)
    @output.write("[#{ENV.fetch("SPEC_TITLE")}] #{text}\n")
    @output.flush
  end
end
