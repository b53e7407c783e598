# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # A pool wakes one queueing thread for each connection that comes back. If that thread is cancelled or timed out
    # just then, it takes nothing, and the next one would sleep beside an idle connection. So it wakes the next.
    module CheckoutQueue
      def self.wake_next(pool)
        Internals.undisturbed do
          pool.synchronize do
            queue = pool.instance_variable_get(:@available)
            queue.instance_variable_get(:@cond)&.signal if queue&.send(:any?)
          end
        end
      end

      private

      def acquire_connection(timeout)
        connection = super
      ensure
        CheckoutQueue.wake_next(self) unless connection
      end
    end

    expecting("a block that is cancelled as it queues for a connection may hold up the next until checkout_timeout") do
      pool = ::ActiveRecord::ConnectionAdapters::ConnectionPool
      expect_method(pool::Queue, :any?)
      field(pool::Queue.new, :@cond)
      override(pool, CheckoutQueue)
    end
  end
end
