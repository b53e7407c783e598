# frozen_string_literal: true

class JFuture < BasicObject
  # A bounded queue that can be closed. It makes a fast sender wait for a slow receiver.
  class Channel
    include Enumerable

    # Makes an open channel.
    #
    # @param capacity [Numeric, String] how many messages it holds. With 0, each push waits for a pop.
    # @return [Channel] the channel
    # @raise [ArgumentError] if the capacity is not a number of 0 or more
    # @example
    #   JFuture::Channel.new(2).size   # => 0
    def initialize(capacity = 0); end

    # Takes exactly one message, from whichever channel has one first. The future fails with `ClosedQueueError` once
    # all of them are closed and empty.
    #
    # @param channels [Array<Channel>] the channels, one by one or in one Array
    # @return [JFuture] a future of the channel and its message, as a pair
    # @raise [ArgumentError] if there is no channel, or an argument is something else
    # @example
    #   jobs, signals = Array.new(2) { JFuture::Channel.new(1) }
    #   signals << :stop
    #   JFuture::Channel.select(jobs, signals).last   # => :stop
    def self.select(*channels); end

    # Sends a message, and waits until there is room for it.
    #
    # @param message [Object] any object, or nil
    # @param timeout_millis [Numeric, String, nil] how long to wait
    # @return [Channel] the channel
    # @raise [ClosedQueueError] if the channel is closed, before or during the wait
    # @raise [java.util.concurrent.TimeoutException] if the time runs out. The message is then not delivered.
    # @raise [CancelledError] if the block that is waiting is cancelled
    # @example
    #   JFuture::Channel.new.push(:a, timeout_millis: 5)   # raises Java::JavaUtilConcurrent::TimeoutException
    def push(message, timeout_millis: nil); end

    # Sends a message, as {#push} does with no timeout.
    #
    # @param message [Object] any object, or nil
    # @return [Channel] the channel
    # @raise [ClosedQueueError] if the channel is closed, before or during the wait
    # @raise [CancelledError] if the block that is waiting is cancelled
    # @example
    #   (JFuture::Channel.new(2) << :a << :b).size   # => 2
    def <<(message); end

    # Takes the oldest message, and waits until there is one.
    #
    # @param timeout_millis [Numeric, String, nil] how long to wait
    # @return [Object] the message
    # @raise [ClosedQueueError] if the channel is closed and empty
    # @raise [java.util.concurrent.TimeoutException] if the time runs out. No message is then taken.
    # @raise [CancelledError] if the block that is waiting is cancelled
    # @example
    #   (JFuture::Channel.new(1) << :a).pop   # => :a
    def pop(timeout_millis: nil); end

    # Sends a message if that needs no wait.
    #
    # @param message [Object] any object, or nil
    # @return [Boolean] whether the channel has accepted it
    # @raise [ClosedQueueError] if the channel is closed
    # @example
    #   channel = JFuture::Channel.new(1)
    #   [channel.try_push(:a), channel.try_push(:b)]   # => [true, false]
    def try_push(message); end

    # Takes a message if that needs no wait.
    #
    # @param default [Object] what to return if there is none
    # @return [Object] the message, or the default
    # @raise [ClosedQueueError] if the channel is closed and empty
    # @example
    #   JFuture::Channel.new(1).try_pop(:nothing)   # => :nothing
    def try_pop(default = nil); end

    # Sends a message without holding a thread. If the channel is closed, the future fails with `ClosedQueueError`.
    #
    # @param message [Object] any object, or nil
    # @return [JFuture] a future that is true once the message is accepted. Cancelling it takes the message back.
    # @example
    #   JFuture::Channel.new(1).async_push(:a)   # => true
    def async_push(message); end

    # Takes a message without holding a thread. If the channel is closed and empty, the future fails with
    # `ClosedQueueError`.
    #
    # @return [JFuture] a future of the message. It takes none once its read has timed out, or it has lost a race.
    # @example
    #   channel = JFuture::Channel.new
    #   message = channel.async_pop
    #   channel << "hello"
    #   message.upcase   # => "HELLO"
    def async_pop; end

    # Takes each message in turn, until the channel is closed and empty.
    #
    # @yieldparam message [Object] one message
    # @return [Channel, Enumerator] the channel, or an Enumerator if there is no block
    # @raise [CancelledError] if the block that is waiting is cancelled
    # @example
    #   (JFuture::Channel.new(2) << 1 << 2).close.each.to_a   # => [1, 2]
    def each; end

    # Counts the messages in the channel.
    #
    # @return [Integer] how many it has accepted that nothing has taken. A push that waits for room does not count.
    # @example
    #   (JFuture::Channel.new(5) << :a).size   # => 1
    def size; end

    # Refuses further messages, and fails the pushes that are waiting. Accepted messages can still be taken.
    #
    # @return [Channel] the channel
    # @example
    #   JFuture::Channel.new(1).close.push(:a)   # raises ClosedQueueError
    def close; end

    # Says whether the channel is closed.
    #
    # @return [Boolean] true after {#close}, even while messages are left
    # @example
    #   JFuture::Channel.new.close.closed?   # => true
    def closed?; end

    # Says how the channel stands, without waiting.
    #
    # @return [String] its state, size and capacity, and how many are waiting at each end
    # @example
    #   JFuture::Channel.new(2).inspect[/capacity: \d+/]   # => "capacity: 2"
    def inspect; end
  end

  # Makes any object safe to share. Each call on the actor is queued, and the calls run one at a time.
  class Actor < BasicObject
    # Wraps an object in an actor.
    #
    # @param object [Object] the object. From now on, use it only through the actor.
    # @macro mailbox
    # @return [Actor] the actor
    # @raise [ArgumentError] if an option is not valid
    # @example
    #   JFuture::Actor.new([1, 2]).sum   # => 3
    def initialize(object, executor: :default, mailbox_size: 10_000, detached: true); end

    # Queues a call of the object's method. Ruby calls this for you.
    #
    # @param name [Symbol] the method's name
    # @param arguments [Array] its arguments. Keywords and a block are passed on too.
    # @return [JFuture] a future of what the method returns or raises
    # @raise [java.util.concurrent.RejectedExecutionException] if the mailbox is full, or the actor is stopped or killed
    # @example
    #   counts = JFuture::Actor.new({})
    #   counts.store(:visits, 1)
    #   counts.fetch(:visits)   # => 1
    def method_missing(name, *arguments); end

    # Makes an actor that replaces its object whenever a call has raised.
    #
    # @param max_restarts [Numeric, String] how many restarts are allowed within `within_millis`. One more kills it.
    # @param within_millis [Numeric, String] the time over which restarts are counted
    # @param on [Module, Array<Module>] the classes of error that cause a restart
    # @macro mailbox
    # @yieldreturn [Object] a fresh object
    # @return [Actor] the actor
    # @macro bad_call
    # @raise [Exception] whatever the block raises as it makes the first object
    # @example
    #   list = JFuture::Actor.supervise { [] }
    #   list.push(1)
    #   list.fetch(5).to_s   # raises IndexError
    #   list.size            # => 0
    def self.supervise(max_restarts: 3, within_millis: 5_000, on: StandardError, executor: :default,
                       mailbox_size: 10_000, detached: true); end

    # Refuses further calls, and lets the queued ones finish.
    #
    # @param actor [Actor] the actor
    # @return [JFuture] its {termination}
    # @raise [ArgumentError] if the argument is no actor
    # @example
    #   list = JFuture::Actor.new([])
    #   list.push(1)
    #   JFuture::Actor.stop(list)   # => [1]
    def self.stop(actor); end

    # Gives a future of the actor's end, without stopping it.
    #
    # @param actor [Actor] the actor
    # @return [JFuture] a future of the wrapped object. It fails if the actor is killed.
    # @raise [ArgumentError] if the argument is no actor
    # @example
    #   JFuture::Actor.termination(JFuture::Actor.new([])).is_done?   # => false
    def self.termination(actor); end

    # Fails the queued calls at once, and refuses new ones. A call that is running is not interrupted.
    #
    # @param actor [Actor] the actor
    # @param error [Exception, Class] the error for those calls, and for the termination
    # @return [Boolean] false if the actor was killed or had terminated before
    # @raise [ArgumentError] if `actor` is no actor, or `error` is no exception
    # @example
    #   ledger = JFuture::Actor.new([])
    #   JFuture::Actor.kill(ledger, IOError)      # => true
    #   JFuture::Actor.termination(ledger).size   # raises IOError
    def self.kill(actor, error); end

    # Links two actors, so that when one is killed the other is killed too, with the same error.
    #
    # @param one [Actor] an actor
    # @param other [Actor] another actor
    # @return [nil]
    # @raise [ArgumentError] if an argument is no actor
    # @example
    #   reader, writer = Array.new(2) { JFuture::Actor.new([]) }
    #   JFuture::Actor.link(reader, writer)
    #   JFuture::Actor.kill(reader, IOError)
    #   JFuture::Actor.termination(writer).size   # raises IOError
    def self.link(one, other); end
  end
end
