# frozen_string_literal: true

require_relative "../j_future"
require_relative "race_detector"
require_relative "testing/strict_test"

class JFuture < BasicObject
  # Two ways to run a test that makes futures: strictly, on the real pools, or inline, with no threads.
  module Testing
    Native.watch_later_files

    # Runs the block, waits for the futures that it has made, and gives the block's value. It raises the first failure
    # that nothing has read, or else a RaceError if the block and its futures have shared something unsafely.
    def self.strict!(&block)
      raise ::ArgumentError, "JFuture::Testing.strict! needs a block" unless block

      StrictTest.run(&block)
    end

    # Makes blocks run at once on the calling thread. Failures still raise on read.
    # With a block: for the futures that the block makes. Without: everywhere, until disable!.
    def self.inline!(&block) = block ? Native.inline(&block) : Native.inline_for_tests(true)

    def self.disable! = Native.inline_for_tests(false)
  end
end
