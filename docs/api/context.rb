# frozen_string_literal: true

class JFuture < BasicObject
  # @!group Context and events

  # Gives each block its creator's own object under these keys, where it would get a copy or nothing. A Hash or an
  # Array arrives as a shallow copy. A key is one of `Thread.current[]`, of the thread variables or of Active Support's
  # `IsolatedExecutionState`, or is the name of a `thread_mattr`.
  #
  # @param key [Symbol, String] a key
  # @param keys [Array<Symbol, String>] more keys
  # @return [nil]
  # @raise [ArgumentError] if there is no key, or one is neither a Symbol nor a String
  # @since 1.2.0
  # @example
  #   JFuture.carry(:audit_log)
  #   Thread.current[:audit_log] = Queue.new
  #   JFuture.await(JFuture.new { Thread.current[:audit_log] << :read })
  #   Thread.current[:audit_log].pop   # => :read
  def self.carry(key, *keys); end

  # Makes these keys `nil` in each block, and lets a block read them without a {ContextError}.
  #
  # @param key [Symbol, String] a key, as for {carry}
  # @param keys [Array<Symbol, String>] more keys
  # @return [nil]
  # @raise [ArgumentError] if there is no key, or one is neither a Symbol nor a String
  # @since 2.0.0
  # @example
  #   JFuture.withhold(:profiler)
  #   Thread.current[:profiler] = $stderr
  #   JFuture.new { Thread.current[:profiler] }   # => nil
  def self.withhold(key, *keys); end

  # Sets a hook that takes any state from a future's creator to its block. The block that you give here wraps each
  # run. If it raises, the future fails.
  #
  # @param name [Symbol, String] the hook's name. A second hook of that name replaces the first.
  # @param capture [#call] is called on the creator's thread, and returns the state
  # @yieldparam state [Object] what `capture` has returned
  # @yieldparam task [Proc] runs the future's block. Call it exactly once.
  # @return [nil]
  # @macro bad_call
  # @example
  #   JFuture.propagate(:request_id, capture: -> { Thread.current[:request_id] }) do |id, task|
  #     before = Thread.current[:request_id]
  #     Thread.current[:request_id] = id
  #     task.call
  #   ensure
  #     Thread.current[:request_id] = before
  #   end
  #   Thread.current[:request_id] = 42
  #   JFuture.new { Thread.current[:request_id] }   # => 42
  def self.propagate(name, capture:); end

  # Calls the block after each run of a future's block, on that thread and before the future settles.
  #
  # @yieldparam event [Event] the run that has just ended
  # @return [Subscription] the means to unsubscribe
  # @raise [ArgumentError] if the block is missing
  # @example
  #   states = Queue.new
  #   JFuture.subscribe { |event| states << event.state }
  #   JFuture.await(JFuture.new { 1 })
  #   states.pop   # => :fulfilled
  def self.subscribe; end

  # @!endgroup

  # Fails a block that has read a key whose value it could not get, and has not set that key itself. The message names
  # the key, the line of the read, and the cures. It is also raised at a statement of a block that cannot have its
  # creator's database session.
  #
  # @since 2.0.0
  # @example
  #   Thread.current[:lock] = Mutex.new
  #   JFuture.await(JFuture.new { Thread.current[:lock] })   # raises JFuture::ContextError
  class ContextError < StandardError; end

  # A variable whose value reaches every future that is made while it is bound.
  class Local
    # Makes a variable that is not bound.
    #
    # @param default [Object] the value while it is not bound
    # @return [Local] the variable
    # @example
    #   JFuture::Local.new(:none).value   # => :none
    def initialize(default = nil); end

    # Gives the value that is in force for the calling code.
    #
    # @return [Object] the value of the innermost {#bind}, or the default
    # @example
    #   user = JFuture::Local.new
    #   user.bind("Ada") { user.value }   # => "Ada"
    def value; end

    # Gives the variable a value inside the block, and inside the futures that the block makes.
    #
    # @param value [Object] the value
    # @return [Object] the block's result
    # @raise [ArgumentError] if the block is missing
    # @example
    #   tenant = JFuture::Local.new
    #   tenant.bind(:acme) { JFuture.new { tenant.value } }   # => :acme
    def bind(value); end
  end

  # One run of a block, as a subscriber of {JFuture.subscribe} gets it.
  #
  # @macro unnamed
  class Event
    # Says where the block ran.
    #
    # @return [Symbol] the pool's name, or the name of the class of an executor that has none
    # @example
    #   JFuture.subscribe { |event| puts "ran on #{event.executor}" }
    def executor; end

    # Says where the block was written.
    #
    # @return [String] its file and line, as `"app.rb:3"`
    # @example
    #   JFuture.subscribe { |event| puts "ran #{event.source}" }
    def source; end

    # Says how the run ended.
    #
    # @return [Symbol] `:fulfilled`, `:failed` or `:cancelled`
    # @example
    #   JFuture.subscribe { |event| puts "a failure" if event.state == :failed }
    def state; end

    # Says how long the block waited for a thread.
    #
    # @return [Float] the milliseconds from being queued until it started
    # @example
    #   JFuture.subscribe { |event| puts "the pool is busy" if event.queued_millis > 100 }
    def queued_millis; end

    # Says how long the block ran.
    #
    # @return [Float] the milliseconds, with those of its `propagate` hooks
    # @example
    #   JFuture.subscribe { |event| puts "slow: #{event.source}" if event.run_millis > 500 }
    def run_millis; end

    # Lets an event match a hash pattern.
    #
    # @param keys [Array<Symbol>, nil] the keys that the pattern asks for
    # @return [Hash] the five fields, by their names
    # @example
    #   JFuture.subscribe { |event| puts "a query has failed" if event in { executor: :db, state: :failed } }
    def deconstruct_keys(keys); end
  end

  # What {JFuture.subscribe} returns.
  #
  # @macro unnamed
  class Subscription
    # Ends the subscription.
    #
    # @return [nil]
    # @example
    #   JFuture.subscribe { |event| puts event.source }.unsubscribe   # => nil
    def unsubscribe; end
  end
end
