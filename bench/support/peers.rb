# frozen_string_literal: true

require "j_future"
require "concurrent"
require_relative "comparison"

# The contestants' pools: 20 threads each, with a queue that never refuses.
module Peers
  THREADS = 20
  Promises = Concurrent::Promises
  Completable = java.util.concurrent.CompletableFuture

  abort "concurrent-ruby would run without its Java extension" unless Concurrent.send(:java_extensions_loaded?)

  JFuture::ExecutorFactory.create(max_pool_size: THREADS, queue_size: 10_000_000).prestart_all_core_threads
  RUBY_POOL = Concurrent::FixedThreadPool.new(THREADS)
  THREADS.times { RUBY_POOL.post { nil } }
  # CompletableFuture is made for this kind of pool, and uses one by default.
  JDK_POOL = java.util.concurrent.ForkJoinPool.new(THREADS)

  # JRuby is slow to make a Java interface of a lambda, and does it anew for each one. A class that implements the
  # interface pays for that only once.
  class Supplier
    include java.util.function.Supplier

    def initialize(&block) = @block = block
    def get = @block.call
  end

  # The same for a block that takes an argument.
  class Function
    include java.util.function.Function

    def initialize(&block) = @block = block
    def apply(value) = @block.call(value)
  end

  def self.supply(pool = JDK_POOL, &block) = Completable.supply_async(Supplier.new(&block), pool)
  def self.supply_lambda(&block) = Completable.supply_async(block, JDK_POOL)
  def self.all_of(stages) = Completable.all_of(stages.to_java(Completable)).then_apply { stages.map(&:join) }
  def self.zip(promises) = Promises.zip_futures_on(RUBY_POOL, *promises)
  def self.promise(&block) = Promises.future_on(RUBY_POOL, &block)
end
