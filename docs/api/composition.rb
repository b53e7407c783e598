# frozen_string_literal: true

class JFuture < BasicObject
  # @!group Combining futures

  # Makes a future of all the inputs' values. It fails as soon as one input fails, with that input's error.
  #
  # @macro inputs
  # @return [JFuture] a future of an Array in the inputs' order, or of a Hash if they came in one
  # @example
  #   JFuture.all(sum: JFuture.new { 1 + 2 }, plain: 4)   # => {sum: 3, plain: 4}
  def self.all(*inputs); end

  # Makes a future that waits for every input, and does not fail when an input does.
  #
  # @macro inputs
  # @return [JFuture] a future of an {Outcome} for each input, in an Array or a Hash as with {all}
  # @example
  #   JFuture.settled(JFuture.new { 1 }, JFuture.new { raise IOError }).map(&:state)   # => [:fulfilled, :failed]
  def self.settled(*inputs); end

  # Makes a future of the first input that succeeds. If all of them fail, it fails with an {AggregateError}.
  #
  # @macro inputs
  # @return [JFuture] a future of the first value
  # @raise [ArgumentError] if there is no input
  # @example
  #   JFuture.any(JFuture::Promise.new, JFuture.new { :mirror })   # => :mirror
  def self.any(*inputs); end

  # Makes a future of the first input that settles, whether that succeeds or fails. The others are not cancelled.
  #
  # @macro inputs
  # @return [JFuture] a future with the first input's outcome
  # @raise [ArgumentError] if there is no input
  # @example
  #   JFuture.race(JFuture::Promise.new, JFuture.new(delay_millis: 5) { :timed_out })   # => :timed_out
  def self.race(*inputs); end

  # @!group Running a block many times

  # Runs the block for each item, several at a time. After a failure it cancels the rest, and its future fails.
  #
  # @param items [#each] the items. They are all read before this returns.
  # @param concurrency [Numeric, String, nil] the most items in progress at once. The default is the pool's size.
  # @macro executor
  # @macro deadline
  # @macro cancellation
  # @yieldparam item [Object] one item
  # @return [JFuture] a future of an Array of the results, in the items' order
  # @macro bad_call
  # @example
  #   JFuture.map(1..4, concurrency: 2) { |n| n * n }   # => [1, 4, 9, 16]
  def self.map(items, concurrency: nil, executor: :default, deadline_millis: nil, cancel_on: nil,
               interruptible: false, detached: false); end

  # Runs the block for each item as the results are consumed, so the input may be endless. Nothing starts until the
  # Enumerator is iterated, and a block's error is raised there.
  #
  # @param items [#each] the items
  # @param concurrency [Numeric, String, nil] the most items in progress at once. The default is the pool's size.
  # @macro executor
  # @param ordered [Boolean] whether the results keep the items' order. Otherwise each comes when it is ready.
  # @yieldparam item [Object] one item
  # @return [Enumerator] the real results
  # @macro bad_call
  # @example
  #   JFuture.stream(1.., concurrency: 2) { |n| n * n }.first(3)   # => [1, 4, 9]
  def self.stream(items, concurrency: nil, executor: :default, ordered: true, detached: false); end

  # Runs the block again after a failure, with a growing pause in between. The future fails with the last error.
  #
  # @param attempts [Numeric, String] the most times to run the block
  # @param backoff_millis [Numeric, String] the first pause. It doubles each time, and gains a random 0 to 50%.
  # @param max_backoff_millis [Numeric, String, nil] the longest pause
  # @param on [Module, Array<Module>] the classes of error that are worth another attempt
  # @param if [Condition, nil] is asked about each such error, and ends the attempts by answering false or nil
  # @macro executor
  # @macro access_timeout
  # @macro start
  # @macro deadline
  # @macro cancellation
  # @yieldparam attempt [Integer] the number of the attempt, from 1
  # @return [JFuture] a future of the first result
  # @macro bad_call
  # @macro refusal
  # @example
  #   JFuture.retrying(backoff_millis: 1) { |attempt| attempt < 3 ? raise(IOError) : attempt }   # => 3
  def self.retrying(attempts: 3, backoff_millis: 100, max_backoff_millis: nil, on: StandardError, if: nil,
                    executor: :default, access_timeout_millis: nil, delay_millis: nil, lazy: false,
                    deadline_millis: nil, cancel_on: nil, interruptible: false, detached: false); end

  # Runs the block at a fixed rate until the job is cancelled. Runs never overlap. An error goes to the handler of
  # {on_unhandled_error}, and the job goes on.
  #
  # @param interval_millis [Numeric, String] the time from one start to the next
  # @macro executor
  # @param delay_millis [Numeric, String, nil] the time until the first run
  # @param run_deadline_millis [Numeric, String, nil] how long one run may take before it is cancelled
  # @macro cancellation
  # @return [JFuture] the job. It never gets a value, and is there to be passed to {cancel}.
  # @macro bad_call
  # @raise [java.util.concurrent.RejectedExecutionException] if the pool is shut down
  # @example
  #   ticks = Queue.new
  #   job = JFuture.every(interval_millis: 10) { ticks << :tick }
  #   ticks.pop             # => :tick
  #   JFuture.cancel(job)   # => true
  def self.every(interval_millis:, executor: :default, delay_millis: nil, run_deadline_millis: nil, cancel_on: nil,
                 interruptible: false, detached: true); end

  # @!group Other libraries' futures

  # Makes a future of another library's future, or of a plain value.
  #
  # @param source [Object] a Java `CompletionStage` or `Future`, a future of concurrent-ruby, or any value
  # @return [JFuture] a future with the source's outcome. A JFuture is returned as it is.
  # @example
  #   JFuture.from(java.util.concurrent.CompletableFuture.completed_future("Java")).upcase   # => "JAVA"
  def self.from(source); end

  # Makes a `CompletableFuture` for Java code. Cancelling either of the two cancels the other.
  #
  # @param future [JFuture, Promise, Object] a future, a promise or a plain value
  # @return [java.util.concurrent.CompletableFuture] a Java future with the same outcome
  # @example
  #   JFuture.to_completable(JFuture.new { 6 * 7 }).get   # => 42
  def self.to_completable(future); end

  # @!endgroup

  # A future that your own code settles. The first call of {#fulfill} or {#fail} wins. A promise also serves as a
  # cancellation token, through `cancel_on:`.
  #
  # @example
  #   answer = JFuture::Promise.new
  #   Thread.new { answer.fulfill(42) }
  #   answer.future + 0   # => 42
  class Promise
    # Gives the future that readers use. The promise itself does not pass for the value.
    #
    # @return [JFuture] the same future each time
    # @example
    #   JFuture::Promise.new.future.is_done?   # => false
    def future; end

    # Gives the future its value.
    #
    # @param value [Object] the value. If it is a future, the promise takes on that one's outcome.
    # @return [Boolean] false if the promise had been fulfilled, failed or cancelled before
    # @example
    #   promise = JFuture::Promise.new
    #   [promise.fulfill(1), promise.fulfill(2), promise.future]   # => [true, false, 1]
    def fulfill(value); end

    # Makes the future fail.
    #
    # @param error [Exception, Class] an exception, or a class of Ruby exceptions
    # @return [Boolean] false if the promise had been fulfilled, failed or cancelled before
    # @raise [ArgumentError] if `error` is no exception
    # @example
    #   promise = JFuture::Promise.new
    #   promise.fail(IOError.new("disk"))
    #   promise.future.size   # raises IOError
    def fail(error); end

    # Says how the promise stands, without waiting.
    #
    # @return [String] its state
    # @example
    #   JFuture::Promise.new.inspect   # => "#<JFuture::Promise pending>"
    def inspect; end
  end

  # The failure of {JFuture.any}, when every input has failed.
  class AggregateError < StandardError
    # Gives the inputs' errors.
    #
    # @return [Array<Exception>] the errors, in the inputs' order
    # @example
    #   first = JFuture.any(JFuture.new { raise IOError }, JFuture.new { raise KeyError })
    #   JFuture.recover(first) { |error| error.errors.map(&:class) }   # => [IOError, KeyError]
    def errors; end
  end

  # What the `if:` of {JFuture.retrying} takes: a lambda, or any other object that has `call`.
  #
  # @macro unnamed
  # @since 1.2.0
  module Condition
    # Decides whether to try again. If it raises, the future fails with that error.
    #
    # @param error [Exception] the error of the attempt that has just failed
    # @return [Object] false or nil to make that error final
    # @example
    #   busy = ->(error) { error.message == "503" }
    #   JFuture.retrying(if: busy) { raise IOError, "404" }.size   # raises IOError
    def call(error); end
  end
end
