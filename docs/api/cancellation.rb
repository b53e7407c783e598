# frozen_string_literal: true

class JFuture < BasicObject
  # @!group Cancellation

  # Cancels a future. Its readers get a {CancelledError} at once, and its block never starts if it is still queued.
  # A block that is running is not stopped, unless it is `interruptible:` or asks {cancelled?}.
  #
  # @param future [JFuture, Promise, Object] the future or promise to cancel
  # @return [Boolean] false if it had settled already, is committing a transaction, or is a plain value
  # @example
  #   JFuture.cancel(JFuture.new(delay_millis: 60_000) { :never })   # => true
  def self.cancel(future); end

  # Tells a running block whether its future has been cancelled, or has missed its deadline.
  #
  # @return [Boolean] false outside a block
  # @example
  #   JFuture.new { JFuture.cancelled? }   # => false
  def self.cancelled?; end

  # Ends a running block if its future has been cancelled, or has missed its deadline.
  #
  # @return [nil]
  # @raise [CancelledError] if {cancelled?} is true
  # @example
  #   endless = JFuture.new(deadline_millis: 20) { loop { JFuture.check_cancelled! } }
  #   endless.to_s   # raises Java::JavaUtilConcurrent::TimeoutException
  def self.check_cancelled!; end

  # Runs the block on the caller's thread, and waits for all the futures that are made inside it, and for theirs.
  # An error or the deadline cancels those that are left.
  #
  # @param deadline_millis [Numeric, String, nil] the time for the block and its futures together
  # @param interruptible [Boolean] whether a cancellation also raises inside the block, at the point where it waits.
  #   It is the default for the scope's futures too.
  # @return [Object] the block's real value
  # @raise [Exception] the block's own error, or the failure of a future that nothing has handled
  # @raise [java.util.concurrent.TimeoutException] if the deadline has passed
  # @raise [CancelledError] if the future or scope around this one is cancelled
  # @macro bad_call
  # @example
  #   JFuture.scope(deadline_millis: 60_000) { JFuture.all(JFuture.new { 1 }, JFuture.new { 2 }) }   # => [1, 2]
  def self.scope(deadline_millis: nil, interruptible: false); end

  # @!endgroup

  # Raised to the readers of a cancelled future, and inside a cancelled block when that waits.
  #
  # @example
  #   report = JFuture.new(lazy: true) { :never }
  #   JFuture.cancel(report)
  #   report.to_s   # raises JFuture::CancelledError
  class CancelledError < StandardError; end
end
