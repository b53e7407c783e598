# frozen_string_literal: true

require "j_future"
require "concurrent"
require_relative "comparison"

# The contestants' pools: 20 threads each, all started, with a queue that never refuses.
module Peers
  THREADS = 20
  Promises = Concurrent::Promises
  Completable = java.util.concurrent.CompletableFuture

  JFuture::ExecutorFactory.create(max_pool_size: THREADS, queue_size: 10_000_000).prestart_all_core_threads
  RUBY_POOL = Concurrent::FixedThreadPool.new(THREADS)
  JDK_POOL = java.util.concurrent.Executors.new_fixed_thread_pool(THREADS, JFuture::DaemonThreadFactory.new)
  JDK_POOL.prestart_all_core_threads
  THREADS.times { RUBY_POOL.post { nil } }

  # A block cannot be followed by an executor in a Java call, so it goes in as a lambda.
  def self.supply(&block) = Completable.supply_async(block, JDK_POOL)
  def self.all_of(stages) = Completable.all_of(stages.to_java(Completable)).then_apply { stages.map(&:join) }
  def self.zip(promises) = Promises.zip_futures_on(RUBY_POOL, *promises)
  def self.promise(&block) = Promises.future_on(RUBY_POOL, &block)
end
