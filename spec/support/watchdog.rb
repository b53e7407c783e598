# frozen_string_literal: true

# Fails an example that hangs, and shows how the pools and every thread stood.
module Watchdog
  class Hang < Exception; end # rubocop:disable Lint/InheritException -- no `rescue => e` may swallow it

  SECONDS = Integer(ENV.fetch("WATCHDOG_SECONDS", 180))

  def self.guard(description, seconds: SECONDS)
    finished = java.util.concurrent.CountDownLatch.new(1)
    example_thread = Thread.current
    Thread.new { watch(description, example_thread, finished, seconds) }
    yield
  ensure
    finished.count_down
  end

  def self.watch(description, example_thread, finished, limit)
    seconds = java.util.concurrent.TimeUnit::SECONDS
    return if finished.await(limit, seconds)

    warn JFuture.dump
    java.lang.Thread.all_stack_traces.each do |thread, frames|
      warn "#{thread.name}\n\t#{frames.first(12).join("\n\t")}" if busy?(thread, frames)
    end
    example_thread.raise(Hang, "hung: #{description}")
    exit!(1) unless finished.await(10, seconds)
  end

  def self.busy?(thread, frames)
    thread.name.match?(/\A(main|j_future)/) && frames.none? { |frame| frame.class_name.end_with?(".IdleWorkers") }
  end
end
