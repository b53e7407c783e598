# frozen_string_literal: true

require_relative "driver"

class JFuture < BasicObject
  module Internals
    # Tells the gem which connections a creator has leased, and leases a block those that it shares.
    module RecordLeases
      # Is prepended to the connection pool.
      module Pool
        def checkin(connection)
          link = connection.instance_variable_get(:@j_future_link)
          return super if link.nil? || link.untouched? || @pinned_connection.equal?(connection)
          return RecordLeases.lend(connection_lease, connection) if link.borrowed?

          super if link.release(connection.transaction_manager.open_transactions.positive?)
        end
      end

      class << self
        def held = Connections.pools.filter_map { |pool| pool.active_connection?&.then { RecordDriver.link(_1) } }

        def around(drivers, &block)
          swaps = drivers.grep(RecordDriver).map! { |driver| [driver.pool, driver.connection] }
          Native.borrowed_thread? ? as_guest(swaps, &block) : swapping(swaps, &block)
        end

        def lend(lease, connection)
          lease.connection = connection
          lease.sticky = connection && true
        end

        private

        # A block that runs on a busy thread has that thread's query caches, which go by the SQL alone.
        def as_guest(swaps, &block)
          differs = Native.settings_differ_from?(held)
          aside = (Connections.pools - swaps.map(&:first)).reject { |pool| visit(pool) }.product([nil])
          return with_empty_caches { waiting { swapping(swaps + aside, &block) } } if aside.any?

          differs ? with_empty_caches { swapping(swaps, &block) } : swapping(swaps, &block)
        end

        def with_empty_caches
          Connections.pools.each(&:clear_query_cache)
          yield
        ensure
          Connections.pools.each(&:clear_query_cache)
        end

        # Such a block may use the thread's connection too, unless that is in a transaction or cannot be restored.
        def visit(pool)
          connection = pool.active_connection? unless Connections.shared(pool)
          connection.nil? || RecordDriver.link(connection).begin_guest_visit
        end

        def swapping(swaps, &block)
          return releasing(&block) if swaps.empty?

          pool, connection = swaps.first
          lease = pool.send(:connection_lease)
          before = [lease.connection, lease.sticky]
          begin
            lend(lease, connection)
            swapping(swaps.drop(1), &block)
          ensure
            pool.release_connection unless connection
            lease.connection, lease.sticky = before
          end
        end

        # Under Rails the executor gives a block's connections back.
        def releasing(&block) = defined?(Railtie) ? yield : Connections.returning_new(&block)
        def waiting(&block) = Internals.const_defined?(:Checkouts, false) ? Checkouts.waiting(&block) : yield
      end
    end
  end
end
