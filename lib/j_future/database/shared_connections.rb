# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Makes threads take turns on the connections that a transactional test shares among them.
    module SharedConnections
      CONSEQUENCE = "futures in transactional tests may hang, or count wrong rows"

      # Makes transactions take turns. Active Record joins an open transaction without taking its lock, even one that
      # another thread is just committing.
      module Transactions
        def transaction(...) = SharedConnections.alone { SharedConnections.in_turn(self) { super } }
        def commit_transaction(...) = SharedConnections.in_turn(self) { super }
        def rollback_transaction(...) = SharedConnections.in_turn(self) { super }
      end

      # Is prepended to Waiting, so that a thread gives up its turn while it waits for a future.
      module Lending
        def attend(wait) = SharedConnections.lending { super }
      end

      # Is prepended to the connection pool. The other patches are installed only when a pool first shares a connection,
      # so they cost nothing in production.
      module Sharing
        def pin_connection!(lock_thread)
          SharedConnections.install(self)
          super
        end
      end

      class << self
        def install(pool)
          return if @installed

          @installed = true
          Internals.expecting(CONSEQUENCE) do
            Internals.field(pool, :@pinned_connection)
            Internals.override(::ActiveRecord::ConnectionAdapters::AbstractAdapter, Transactions)
            Waiting.singleton_class.prepend(Lending)
            Native.lock_before_writes { self if any? }
          end
        end

        # Keeps other transactions out even while this one waits, but for those that it is waiting for.
        def alone(&block) = any? ? Native.locked(self, :work, &block) : yield

        # Runs the block with the locks of all databases. That includes a connection which has just stopped being
        # shared, as happens at the end of a test.
        def in_turn(connection, &block)
          return yield unless any?

          in_use = Connections.pools.filter_map { |pool| Connections.shared(pool) || pool.active_connection? }
          locks = locks_in_order(in_use << connection)
          locks.any? { |lock| owned?(lock) } ? yield : holding(locks, &block)
        end

        # Releases this thread's locks during a wait. A transaction holds them for its whole block, which would keep out
        # the very futures that it is waiting for. A checkout takes its pool's lock too, after the connection's.
        def lending(&wait)
          pools = Connections.pools.select { |pool| Connections.shared(pool) }
          shared = pools.filter_map { |pool| Connections.shared(pool) }
          locks = (locks_in_order(shared) + pools).select { |lock| owned?(lock) }
          locks.empty? ? yield : without(locks, &wait)
        end

        private

        def any? = Connections.pools.any? { |pool| Connections.shared(pool) }
        def locks_in_order(connections) = connections.map(&:lock).uniq.sort_by(&:object_id)

        def owned?(lock)
          lock.respond_to?(:mon_owned?) ? lock.mon_owned? : lock.instance_variable_get(:@owner) == ::Thread.current
        end

        def holding(locks, &block) = locks.empty? ? yield : locks.first.synchronize { holding(locks.drop(1), &block) }

        def without(locks, &wait)
          Internals.undisturbed do
            entries = locks.flat_map { |lock| [lock] * exit_fully(lock) }
            Internals.disturbable(&wait)
          ensure
            entries&.each { |lock| lock.send(:mon_enter) }
          end
        end

        def exit_fully(lock)
          depth = 0
          while owned?(lock)
            lock.send(:mon_exit)
            depth += 1
          end
          depth
        end
      end
    end

    expecting(SharedConnections::CONSEQUENCE) do
      override(::ActiveRecord::ConnectionAdapters::ConnectionPool, SharedConnections::Sharing)
    end
  end
end
