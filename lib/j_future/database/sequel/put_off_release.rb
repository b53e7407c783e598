# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Sequel holds a connection only for the length of a block. To keep one for longer, or to replace it, the gem puts
    # off the call with which the pool releases it.
    class PutOffRelease
      # Is prepended to the class of a pool in which that has to happen.
      module Pool
        private

        def release(*arguments)
          driver = SequelHoldings.current.take_kept
          driver ? driver.put_off = PutOffRelease.new(self, arguments) : super
        end
      end

      # A pool of a single connection releases nothing.
      def self.possible?(pool) = pool.respond_to?(:release, true) && (Pool === pool || pool.class.prepend(Pool))

      def initialize(pool, arguments)
        @pool = pool
        @arguments = arguments
      end

      # The old connection is closed only once there is another, because a database in memory lives only while it has
      # one.
      def replace(connection, server)
        fresh = @pool.send(:make_new, server)
        holder = @arguments.first
        @pool.send(:sync) do
          allocated = @pool.instance_variable_get(:@allocated)
          (allocated.key?(holder) ? allocated : allocated[server])[holder] = fresh
        end
        @arguments.map! { |argument| argument.equal?(connection) ? fresh : argument }
      ensure
        @pool.db.disconnect_connection(connection)
      end

      # The older pools release under their lock, and the newer ones take it themselves.
      def finish
        release = -> { @pool.send(:release, *@arguments) }
        @pool.pool_type.end_with?("threaded") ? @pool.send(:sync, &release) : release.call
      end
    end
  end
end
