# frozen_string_literal: true

class JFuture < BasicObject
  # Two ways to run a test that makes futures: strictly, on the real pools, or inline, with no threads. It needs
  # `require "j_future/testing"`.
  module Testing
    # Runs the block, waits for the futures that it has made, and raises if they show a mistake.
    #
    # @param ignore [Array<Symbol, String>] keys of `Thread.current[]` that each thread is meant to have for itself
    # @return [Object] the block's result
    # @raise [Exception] the block's own error, or else the oldest failure that nothing has read
    # @raise [StrictError] if a block has read thread state that its creator had, and that was not carried
    # @macro bad_call
    # @since 1.2.0
    # @example
    #   require "j_future/testing"
    #   JFuture::Testing.strict! { JFuture.new { raise IOError } }   # raises IOError
    def self.strict!(ignore: []); end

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

    # Raised by a strict test when a block has needed thread state that nothing carried to it. The message names the
    # key, the line that read it, and the cure.
    #
    # @since 1.2.0
    # @example
    #   require "j_future/testing"
    #   Thread.current[:account] = "acme"
    #   JFuture::Testing.strict! { JFuture.new { Thread.current[:account] } }   # raises JFuture::Testing::StrictError
    class StrictError < StandardError; end
  end
end
