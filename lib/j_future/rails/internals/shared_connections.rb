# frozen_string_literal: true

class JFuture < BasicObject
  # Makes threads take turns on the connections that a transactional test shares among them.
  module SharedConnections
    UNINTERRUPTED = { ::Object => :never }.freeze
    INTERRUPTIBLE = { ::Object => :immediate }.freeze

    # Active Record joins an open transaction without its lock, even one that another thread is just committing.
    # And before Rails 7.1 a write or a rollback holds one database's lock while it takes each other's.
    module Transactions
      def transaction(...) = SharedConnections.in_turn(self) { super }
      def commit_transaction(...) = SharedConnections.in_turn(self) { super }
      def rollback_transaction(...) = SharedConnections.in_turn(self) { super }
    end

    class << self
      # Transactions are left alone until a pool is first told to share, so they cost nothing in production.
      def watch(pool_class)
        hook = ::Module.new
        (%i[pin_connection! lock_thread=] & pool_class.instance_methods).each do |name|
          hook.define_method(name) do |lock_thread|
            adapter = ::ActiveRecord::ConnectionAdapters::AbstractAdapter
            adapter.prepend(Transactions) unless adapter < Transactions
            super(lock_thread)
          end
        end
        pool_class.prepend(hook)
      end

      # Pinned from Rails 7.2 on, locked to a thread before.
      def of(pool)
        pool.instance_variable_get(:@pinned_connection) ||
          (pool.active_connection? if pool.instance_variable_get(:@lock_thread))
      end

      # Takes every database's lock, also that of one which the test's end has just stopped sharing.
      def in_turn(connection, &block)
        pools = DatabaseState.pools
        return yield if pools.none? { |pool| of(pool) }

        locks = locks_in_order(pools.filter_map { |pool| of(pool) || pool.active_connection? } << connection)
        locks.any? { |lock| owned?(lock) } ? yield : holding(locks, &block)
      end

      # A transaction holds its locks for its whole block, which would keep out the futures that it waits for.
      def lending(pools, &wait)
        locks = locks_in_order(pools.filter_map { |pool| of(pool) }).select { |lock| owned?(lock) }
        locks.empty? ? yield : without(locks, &wait)
      end

      private

      def locks_in_order(connections) = connections.map(&:lock).uniq.sort_by(&:object_id)

      def owned?(lock)
        lock.respond_to?(:mon_owned?) ? lock.mon_owned? : lock.instance_variable_get(:@owner) == ::Thread.current
      end

      def holding(locks, &block) = locks.empty? ? yield : locks.first.synchronize { holding(locks.drop(1), &block) }

      def without(locks, &wait)
        ::Thread.handle_interrupt(UNINTERRUPTED) do
          entries = locks.flat_map { |lock| [lock] * exit_fully(lock) }
          ::Thread.handle_interrupt(INTERRUPTIBLE, &wait)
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
  private_constant :SharedConnections
end
