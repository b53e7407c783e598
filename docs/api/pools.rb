# frozen_string_literal: true

class JFuture < BasicObject
  # Makes pools, finds them by name, and shuts them down.
  class ExecutorFactory
    # Makes a pool. It starts a thread whenever none is free, up to `max_pool_size`, and only then queues.
    #
    # @macro pool_name
    # @param core_pool_size [Numeric, String] how many threads stay when idle. The default is lowered to a smaller
    #   `max_pool_size`.
    # @param max_pool_size [Numeric, String] the most threads. The default is raised to a larger `core_pool_size`.
    # @param keep_alive_millis [Numeric, String] how long an idle thread above the core size lives
    # @param queue_size [Numeric, String] how many new futures may wait for a thread
    # @param thread_factory [java.util.concurrent.ThreadFactory] makes the threads
    # @param fallback_policy [Symbol] what a full pool does with new work. `:abort` raises, `:fail` gives a failed
    #   future, `:caller_runs` runs the block on the caller, and `:block` makes the caller wait.
    # @return [java.util.concurrent.ThreadPoolExecutor] the pool
    # @raise [ArgumentError] if an option is not valid, or `core_pool_size` is above `max_pool_size`
    # @example
    #   JFuture::ExecutorFactory.create(name: :search, max_pool_size: 5, queue_size: 100)
    #   JFuture.new(executor: :search) { java.lang.Thread.current_thread.name }   # => "j_future-search-1"
    def self.create(name: :default, core_pool_size: 20, max_pool_size: 20, keep_alive_millis: 120_000, queue_size: 10,
                    thread_factory: DaemonThreadFactory.new, fallback_policy: :abort); end

    # Makes a pool with no queue, which starts threads as they are needed and ends them when they are idle.
    #
    # @macro pool_name
    # @param max_pool_size [Numeric, String] the most threads
    # @param keep_alive_millis [Numeric, String] how long an idle thread lives
    # @return [java.util.concurrent.ThreadPoolExecutor] the pool
    # @raise [ArgumentError] if the name is missing, or an option is not valid
    # @example
    #   JFuture::ExecutorFactory.create_cached(name: :bursts).pool_size   # => 0
    def self.create_cached(name:, max_pool_size: 10_000, keep_alive_millis: 60_000); end

    # Makes a pool that runs each block on a virtual thread of its own.
    #
    # @macro pool_name
    # @return [java.util.concurrent.ThreadPoolExecutor] the pool
    # @raise [NotImplementedError] before Java 21
    # @raise [ArgumentError] if the name is missing or not valid
    # @example
    #   JFuture::ExecutorFactory.create_virtual(name: :crawl) if java.lang.Runtime.version.feature >= 21
    def self.create_virtual(name:); end

    # Makes a throttle, which limits how many blocks run at once on another pool, or how often they start, or both.
    # The other blocks wait in order, and hold no thread.
    #
    # @macro pool_name
    # @param limit [Numeric, String, nil] the most blocks that run at once
    # @param per_second [Numeric, String, nil] the most blocks that start in a second. It may be a fraction.
    # @param on [Symbol, String, Executor] the pool whose threads run the blocks
    # @param queue_size [Numeric, String, nil] how many blocks may wait. With nil, any number may.
    # @param fallback_policy [Symbol] what happens to more, as for {create}
    # @return [Executor] the throttle
    # @raise [ArgumentError] if it has neither `limit:` nor `per_second:`, or an option is not valid
    # @example
    #   JFuture::ExecutorFactory.create_throttled(name: :partner, limit: 2)
    #   JFuture.map(1..10, executor: :partner) { |n| n }.sum   # => 55
    def self.create_throttled(name:, limit: nil, per_second: nil, on: :default, queue_size: nil,
                              fallback_policy: :abort); end

    # Gives a name to an executor that the gem did not make.
    #
    # @macro pool_name
    # @param executor [Executor, Concurrent::ExecutorService] an executor of Java's or of concurrent-ruby's
    # @return [Executor] the executor, as a Java one
    # @raise [ArgumentError] if it is no executor, or is one of concurrent-ruby's that discards tasks
    # @example
    #   JFuture::ExecutorFactory.register(:forks, java.util.concurrent.ForkJoinPool.new(4))
    #   JFuture.new(executor: :forks) { 1 } + 1   # => 2
    def self.register(name, executor); end

    # Finds a pool by its name.
    #
    # @param name [Symbol, String] the pool's name
    # @return [Executor, nil] the pool, or nil for an unknown name. `:default` always exists.
    # @raise [ArgumentError] if the name is neither a Symbol nor a String
    # @example
    #   JFuture::ExecutorFactory.get_executor(:unknown)   # => nil
    def self.get_executor(name = :default); end

    # Counts a pool's threads and its work.
    #
    # @param name [Symbol, String] the pool's name
    # @return [Hash{Symbol => Integer}] `pool_size`, `largest_pool_size`, `active`, `queued`, `completed` and `rejected`
    # @raise [ArgumentError] if no pool has that name
    # @example
    #   JFuture::ExecutorFactory.stats(:default).fetch(:rejected)   # => 0
    def self.stats(name = :default); end

    # Refuses new work, waits for the work that the pool has, and cancels whatever is left when the time is up.
    #
    # @param name [Symbol, String] the pool's name
    # @param timeout_millis [Numeric, String] how long to wait
    # @return [Boolean] whether all the work finished in time
    # @raise [ArgumentError] if no pool has that name, or the timeout is not valid
    # @example
    #   JFuture::ExecutorFactory.create(name: :import)
    #   JFuture::ExecutorFactory.shutdown(:import)   # => true
    def self.shutdown(name, timeout_millis: 5_000); end

    # Shuts all named pools down together, as {shutdown} does one.
    #
    # @param timeout_millis [Numeric, String] how long to wait for all of them
    # @return [Boolean] whether all the work finished in time
    # @raise [ArgumentError] if the timeout is not valid
    # @example
    #   at_exit { JFuture::ExecutorFactory.shutdown_all(timeout_millis: 10_000) }
    def self.shutdown_all(timeout_millis: 5_000); end
  end

  # A `java.util.concurrent.ThreadFactory` whose threads do not keep the JVM from exiting. Pools use it by default.
  class DaemonThreadFactory
    # Makes a thread, and does not start it.
    #
    # @param runnable [java.lang.Runnable] what the thread is to run
    # @return [java.lang.Thread] a daemon thread with no name
    # @example
    #   JFuture::DaemonThreadFactory.new.newThread(-> { :work }).daemon?   # => true
    def newThread(runnable); end
  end

  # Any `java.util.concurrent.Executor`. The gem's pools and throttles are such executors too.
  #
  # @macro unnamed
  module Executor
    # Runs a task that has no future.
    #
    # @param runnable [java.lang.Runnable] the task. From Ruby it can be a block.
    # @return [void]
    # @raise [java.util.concurrent.RejectedExecutionException] if the executor refuses it
    # @example
    #   done = Queue.new
    #   JFuture::ExecutorFactory.get_executor(:default).execute { done << :ran }
    #   done.pop   # => :ran
    def execute(runnable); end
  end
end
