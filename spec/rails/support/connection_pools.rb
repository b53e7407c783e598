# frozen_string_literal: true

require "jruby"

# For the specs of who gets one of the application's five connections.
RSpec.shared_context "with five connections" do
  def open_connections = database_pool.connections.size
  def queueing = database_pool.num_waiting_in_queue
  def requests(count, &block) = Array.new(count) { |n| quiet_thread { in_request { block.call(n) } } }
  def patience(seconds) = database_pool.checkout_timeout = seconds

  # A wait with a timeout would be TIMED_WAITING.
  def parked_for_good?(thread)
    native = JRuby.reference(thread).native_thread
    native.state.to_s == "WAITING" && native.stack_trace.first(6).any? { _1.class_name.start_with?("jfuture.") }
  end

  # Each connection is held by a request before any of them goes on to the block.
  def all_holding(before: ->(_) { count_and_hold })
    barrier = java.util.concurrent.CyclicBarrier.new(5)
    requests(5) { |n| before.call(n).then { |held| barrier.await && yield(n, held) } }
  end

  def without_extra_connections(&block) = with_setting(:extra_connections, false, &block)

  # Nothing here may be saved by a ticket's patience, unless an example sets that.
  before { patience(100 * Watchdog::SECONDS) }

  after do
    patience(20)
    database_pool.release_connection
    # A block that has had to set its session keeps its connection until it ends.
    finish_blocks
    expect([checked_out, open_connections, queueing]).to match [0, be <= 5, 0]
  end
end
