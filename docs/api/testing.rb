# frozen_string_literal: true

class JFuture < BasicObject
  # Two pieces of the application's code use one variable or collection, at least one of them changes it, and nothing
  # makes one wait for the other. A strict test raises it, and Rails logs it in development and test.
  #
  # @since 2.0.0
  # @example
  #   require "j_future/testing"
  #   sum = 0
  #   JFuture::Testing.strict! { JFuture.map(1..2) { |number| sum += number } }   # raises JFuture::RaceError
  class RaceError < StandardError; end

  # Two ways to run a test that makes futures: strictly, on the real pools, or inline, with no threads. It needs
  # `require "j_future/testing"`.
  module Testing
    # Runs the block, waits for the futures that it has made, and raises a failure that nothing has read.
    #
    # @return [Object] the block's result
    # @raise [Exception] the block's own error, or else the oldest failure that nothing has read
    # @raise [RaceError] if there is no such failure, and the block or its futures have shared something unsafely
    # @macro bad_call
    # @since 1.2.0
    # @example
    #   require "j_future/testing"
    #   JFuture::Testing.strict! { JFuture.new { raise IOError } }   # raises IOError
    def self.strict!; end

    # Makes blocks run at once on the calling thread, with no delay, backoff or rate. With a block, that holds for the
    # futures which the block makes. Without one, it holds for all threads until {disable!}.
    #
    # @return [Object, nil] the block's result, or nil if there is no block
    # @example
    #   require "j_future/testing"
    #   JFuture::Testing.inline! { JFuture.new { 1 }.is_done? }   # => true
    def self.inline!; end

    # Turns off the inline mode that {inline!} without a block has turned on.
    #
    # @return [nil]
    # @example
    #   require "j_future/testing"
    #   JFuture::Testing.inline!
    #   JFuture::Testing.disable!   # => nil
    def self.disable!; end
  end
end
