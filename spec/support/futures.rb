# frozen_string_literal: true

# Makes a future and goes on. In `future && more` it would be waited for, and as a block's result it would be read.
def unread(_future) = true

# Holds blocks back until a spec lets them go.
class Gate
  def initialize
    @open = Queue.new
    @arrivals = Queue.new
  end

  def pass(value = nil)
    @arrivals << Thread.current
    @open.pop
    value
  end

  def open = @open.close

  # Waits until one more block is held here, and returns its thread.
  def arrival = @arrivals.pop
end

# Pools and gates that are cleaned up after each example.
module Futures
  NAMES = java.util.concurrent.atomic.AtomicLong.new

  attr_reader :gate

  def new_gate = Gate.new.tap { |made| (@gates ||= []) << made }
  def new_name = :"spec#{NAMES.increment_and_get}"
  def own(executor) = executor.tap { (@executors ||= []) << executor }

  def new_pool(size = 1, **options)
    own(Factory.create(name: new_name, max_pool_size: size, queue_size: 1_000_000, **options))
  end

  def on(executor, &block) = JFuture.new(executor: executor, &block)

  # A future that stays pending until the gate opens.
  def held(value = nil, **options)
    JFuture.new(**options) { gate.pass(value) }
  end

  def settled(value)
    future = JFuture.new { value }
    JFuture.await(future)
    future
  end

  def await(...) = JFuture.await(...)

  def error_of(future)
    JFuture.await(future)
  rescue Exception => e # rubocop:disable Lint/RescueException
    e
  else
    raise "expected a failure"
  end

  # For states that have no event to wait on. The watchdog bounds it.
  def wait_until
    Thread.pass until yield
  end

  def wait_until_blocked(thread) = wait_until { thread.status == "sleep" }

  def quiet_thread(&block)
    Thread.new do
      Thread.current.report_on_exception = false
      block.call
    end
  end

  def release_gates_and_pools
    @gates&.each(&:open)
    @executors&.each(&:shutdown_now)
  end
end
