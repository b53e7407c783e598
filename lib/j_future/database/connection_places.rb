# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # The places that waiting threads have lent to one connection pool.
    #
    # A thread that holds a connection and waits for a future keeps that connection, because its session may belong
    # to a tenant or be in a transaction. For the length of the wait the pool's limit is one higher instead, so a
    # thread that finds no idle connection opens a new one. The pool's own lock guards all that is here.
    class ConnectionPlaces
      CONSEQUENCE = "threads that hold all connections and wait for futures starve them until checkout_timeout"
      LIMIT = Internals.rails?(">= 8.1") ? :@max_connections : :@size
      POOL_FIELDS = [LIMIT, :@available, :@connections, :@now_connecting, :@threads_blocking_new_connections].freeze

      # Is prepended to Active Record's connection pool.
      module Pool
        # Returns the size that the application has configured, without the places that are lent just now.
        def size = @j_future_places ? synchronize { super - @j_future_places.lent } : super

        def checkin(connection)
          @j_future_places&.forget(connection)
          super
        ensure
          @j_future_places&.close_surplus
        end

        private

        # Tries again if the queue answers nil, which it does when a place has been lent. The next attempt then opens a
        # connection in that place.
        def acquire_connection(timeout)
          start = ::Process.clock_gettime(::Process::CLOCK_MONOTONIC)
          left = timeout
          until (connection = super(left))
            left = [timeout - (::Process.clock_gettime(::Process::CLOCK_MONOTONIC) - start), 0].max
          end
          connection
        ensure
          # This thread has given up, so close any surplus connection that was kept open for it.
          @j_future_places&.close_surplus unless connection
        end
      end

      # Is prepended to the pool's queue, whose @lock is the pool. It makes a free place end a thread's wait, as an idle
      # connection does.
      module Queue
        private

        def wait_poll(timeout) = (super unless ConnectionPlaces.of(@lock)&.free?)
        def any? = super || ConnectionPlaces.of(@lock)&.free?
      end

      # Is prepended to Waiting, so that a thread lends its places while it waits for a future.
      module Lending
        def attend(wait) = Railtie.config.j_future.extra_connections ? ConnectionPlaces.lending { super } : super
      end

      class << self
        def of(pool) = pool.instance_variable_get(:@j_future_places)

        def lending
          loans = []
          Internals.undisturbed do
            Connections.each_own { |pool, connection| loans << [of(pool), connection] if lend(pool, connection) }
          end
          yield
        ensure
          loans.each { |places, connection| places.take_back(connection) }
        end

        private

        def lend(pool, connection) = pool.synchronize { (of(pool) || attach(pool))&.lend(connection) }

        # Gives the pool its ConnectionPlaces, or returns nil if the pool has no limit. The pool's private fields are
        # checked here and not at boot, because only a real pool has them.
        def attach(pool)
          @fit = fit?(pool) if @fit.nil?
          pool.instance_variable_set(:@j_future_places, new(pool)) if @fit && pool.size
        end

        def fit?(pool)
          found = nil
          Internals.expecting(CONSEQUENCE) { found = POOL_FIELDS.each { |name| Internals.field(pool, name) } }
          !found.nil?
        end
      end

      def initialize(pool)
        @pool = pool
        @lenders = {}.compare_by_identity
      end

      def lent = @lenders.size

      # Answers false for a connection whose place is lent already, by a wait further down the thread's stack.
      def lend(connection)
        return false if @lenders.key?(connection) || @pool.discarded?

        @lenders[connection] = ::Thread.current
        change_limit(1)
        CheckoutQueue.wake_next(@pool)
        true
      end

      def take_back(connection)
        locked { end_loan(connection) if @lenders[connection].equal?(::Thread.current) }
        close_surplus
      end

      # Ends any loan for a connection that is being checked in. One can be left over if a Timeout.timeout has hit the
      # thread just as its wait ended.
      def forget(connection) = (locked { end_loan(connection) } if lent.positive?)

      def free? = lent.positive? && opening_allowed? && open_count + field(:@now_connecting) < field(LIMIT)

      # Closes idle connections while the pool has more than its limit. The queue gives up only a connection that no
      # thread is waiting for, so a busy pool goes on using its surplus.
      def close_surplus
        while surplus?
          idle = nil
          begin
            locked { @pool.remove(idle) if surplus? && opening_allowed? && (idle = field(:@available).poll) }
          ensure
            close(idle) if idle
          end
          break unless idle
        end
      end

      private

      def field(name) = @pool.instance_variable_get(name)
      def locked(&block) = Internals.undisturbed { @pool.synchronize(&block) }
      def end_loan(connection) = (change_limit(-1) if @lenders.delete(connection))
      def change_limit(step) = @pool.instance_variable_set(LIMIT, field(LIMIT) + step)
      def surplus? = open_count > field(LIMIT)

      # A pool that has been discarded has no list of connections.
      def open_count = field(:@connections)&.size.to_i

      # Whether a connection may be opened or removed. It may not while another thread is collecting all of them to
      # disconnect them, because that thread relies on the list not changing.
      def opening_allowed? = field(:@threads_blocking_new_connections).zero?

      # Disconnects, and tries again if a Timeout.timeout cuts that short. `undisturbed` cannot prevent it, because
      # Active Record allows interrupts inside a connection's lock.
      def close(connection)
        connection.disconnect!
        closed = true
      ensure
        connection.disconnect! unless closed
      end
    end

    expecting(ConnectionPlaces::CONSEQUENCE) do
      pool = ::ActiveRecord::ConnectionAdapters::ConnectionPool
      override(pool, ConnectionPlaces::Pool)
      override(pool::Queue, ConnectionPlaces::Queue)
      Waiting.singleton_class.prepend(ConnectionPlaces::Lending)
    end
  end
end
