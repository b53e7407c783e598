# frozen_string_literal: true

# A future runs a block in the background, and passes for the block's result. It has two methods of its own,
# {#is_done?} and {#on_complete}. Every other call waits for the value, and is then made on that value. A
# condition, a comparison or a Hash that looks at a future waits too, and gets the value.
#
# @example
#   words = JFuture.new { %w[b a] }
#   words.sort   # => ["a", "b"]
class JFuture < BasicObject
  # The version of the gem, as a String.
  VERSION = String

  # @!group Making and reading a future

  # Queues the block on a pool, and returns a future of its result at once.
  #
  # @macro executor
  # @macro access_timeout
  # @param arg [Object] a value that is passed to the block
  # @macro start
  # @macro deadline
  # @macro cancellation
  # @yieldparam arg [Object] the value of `arg:`
  # @yieldreturn [Object] the future's value. If that is another future, this one takes on its outcome.
  # @return [JFuture] the future
  # @macro bad_call
  # @macro refusal
  # @example
  #   JFuture.new(arg: 20, deadline_millis: 60_000) { |n| n + 1 } * 2   # => 42
  def initialize(executor: :default, access_timeout_millis: nil, arg: nil, delay_millis: nil, lazy: false,
                 deadline_millis: nil, cancel_on: nil, interruptible: false, detached: false); end

  # Waits for a future, and returns its real value. Use it to wait at a certain place, or for a limited time.
  #
  # @param future [JFuture, Promise, Object] a future or a promise. Any other object is returned as it is.
  # @param timeout_millis [Numeric, String, nil] how long to wait. It overrides the future's access timeout.
  # @return [Object] the value
  # @raise [Exception] whatever the future's block has raised
  # @raise [java.util.concurrent.TimeoutException] if the timeout or the future's deadline has passed
  # @raise [CancelledError] if the future is cancelled, or the block that is waiting for it is
  # @raise [DeadlockError] if the future is itself waiting for the caller
  # @raise [ArgumentError] if `timeout_millis:` is not a number of 0 or more
  # @example
  #   JFuture.await(JFuture.new { 1 }, timeout_millis: 60_000)   # => 1
  def self.await(future, timeout_millis: nil); end

  # Waits for the value, and calls the method on it. Ruby calls this for you.
  #
  # @param name [Symbol] the method's name
  # @param arguments [Array] its arguments. Keywords and a block are passed on too.
  # @return [Object] what the value's method returns
  # @raise [Exception] any error of {await}, or what the value's method raises
  # @example
  #   JFuture.new { "ada" }.upcase   # => "ADA"
  def method_missing(name, *arguments); end

  # Says whether the future has succeeded, failed or been cancelled. It never waits, and starts no lazy future.
  #
  # @return [Boolean] false while the future is pending
  # @example
  #   JFuture.new(lazy: true) { 1 }.is_done?   # => false
  def is_done?; end

  # Says how a future stands, without waiting for it. A failure that this returns counts as read.
  #
  # @param future [JFuture, Promise, Object] a future or a promise. A plain value counts as fulfilled.
  # @return [Outcome] its state, with its value or its error
  # @example
  #   JFuture.outcome(JFuture::Promise.new.future).state   # => :pending
  def self.outcome(future); end

  # @!group Callbacks

  # Runs the block once, when this future has settled or its access timeout has run out.
  #
  # @macro executor
  # @macro access_timeout
  # @yieldparam value [Object, JFuture] the real value. After a failure it is a failed future, which raises when used.
  # @return [JFuture] a future of the block's result
  # @macro bad_call
  # @example
  #   JFuture.new { [1, 2] }.on_complete { |numbers| numbers.sum }   # => 3
  def on_complete(executor: :default, access_timeout_millis: nil, detached: false); end

  # Runs the block only if the future succeeds. A failure is passed on to the new future.
  #
  # @param future [JFuture, Promise, Object] the source
  # @macro executor
  # @macro access_timeout
  # @yieldparam value [Object] the source's real value
  # @return [JFuture] a future of the block's result
  # @macro bad_call
  # @example
  #   JFuture.on_success(JFuture.new { 21 }) { |n| n * 2 }   # => 42
  def self.on_success(future, executor: :default, access_timeout_millis: nil, detached: false); end

  # Gives a future a fallback, as `rescue` does for a method. A value, or any other error, is passed on unchanged.
  #
  # @param future [JFuture, Promise, Object] the source
  # @param errors [Array<Module>] the classes to recover from. With none, it takes what a bare `rescue` would.
  # @macro executor
  # @macro access_timeout
  # @yieldparam error [Exception] the source's error
  # @return [JFuture] a future of the source's value, or of the block's result
  # @macro bad_call
  # @example
  #   JFuture.recover(JFuture.new { raise IOError }, IOError) { :offline }   # => :offline
  def self.recover(future, *errors, executor: :default, access_timeout_millis: nil, detached: false); end

  # Sets the handler for failures that nothing has read, in the place of the earlier one. The default prints a
  # warning, and under Rails reports to `Rails.error`.
  #
  # @yieldparam error [Exception] the failure, once its request has ended, its future is garbage collected or the
  #   process exits
  # @return [nil]
  # @raise [ArgumentError] if the block is missing
  # @example
  #   JFuture.on_unhandled_error { |error| warn "lost: #{error.message}" }   # => nil
  def self.on_unhandled_error; end

  # @!endgroup

  # How a future stood when {JFuture.outcome} was called. {JFuture.settled} gives these too.
  #
  # @macro unnamed
  class Outcome
    # Says whether the future had settled, and how.
    #
    # @return [Symbol] `:pending`, `:fulfilled`, `:failed` or `:cancelled`
    # @example
    #   JFuture.outcome(JFuture.from(1)).state   # => :fulfilled
    def state; end

    # Gives the value of a fulfilled future.
    #
    # @return [Object, nil] the value, or nil in any other state
    # @example
    #   JFuture.outcome(JFuture.from(1)).value   # => 1
    def value; end

    # Gives the error of a failed or cancelled future.
    #
    # @return [Exception, nil] the error, or nil in any other state
    # @example
    #   JFuture.settled(JFuture.new { raise IOError }).first.error.class   # => IOError
    def error; end

    # Lets an outcome match a hash pattern.
    #
    # @param keys [Array<Symbol>, nil] the keys that the pattern asks for
    # @return [Hash] the state, the value and the error, by those names
    # @example
    #   (JFuture.outcome(JFuture.from(1)) in { state: :fulfilled, value: 1 })   # => true
    def deconstruct_keys(keys); end
  end

  # Raised when futures wait for each other in a cycle, so that none can finish. The message names their blocks.
  #
  # @example
  #   handover = Queue.new
  #   selfish = JFuture.new { handover.pop.size }
  #   handover << selfish
  #   selfish.size   # raises JFuture::DeadlockError
  class DeadlockError < StandardError; end
end
