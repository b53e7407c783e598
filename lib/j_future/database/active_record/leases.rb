# frozen_string_literal: true

require_relative "driver"

class JFuture < BasicObject
  module Internals
    # Tells the gem which connections a creator has leased, and leases a block those that it shares.
    module RecordLeases
      NONE = [].freeze

      # Is prepended to the connection pool.
      module Pool
        def checkin(connection)
          link = connection.instance_variable_get(:@j_future_link)
          return super if link.nil? || @pinned_connection.equal?(connection)
          return RecordLeases.lend(connection_lease, connection) if link.borrowed?

          super if link.release(connection.transaction_manager.open_transactions.positive?)
        end
      end

      class << self
        def held = Connections.pools.filter_map { |pool| pool.active_connection?&.then { RecordDriver.link(_1) } }

        def around(drivers, &block)
          shared = drivers.empty? ? NONE : drivers.grep(RecordDriver)
          beneath = Native.borrowed_thread? ? beneath(shared) : NONE
          return releasing(&block) if shared.empty? && beneath.empty?

          swaps = shared.map { |driver| [driver.pool, driver.connection] } + beneath.map { |pool| [pool, nil] }
          beneath.empty? ? swapping(swaps, &block) : waiting { swapping(swaps, &block) }
        end

        def lend(lease, connection)
          lease.connection = connection
          lease.sticky = connection && true
        end

        private

        # A block that runs on a busy thread may use that thread's connections, unless they are in a transaction or
        # have a session that could not be restored. This returns the pools of those.
        def beneath(shared)
          (Connections.pools - shared.map(&:pool)).select do |pool|
            connection = pool.active_connection? unless Connections.shared(pool)
            link = connection && RecordDriver.link(connection)
            link && (link.in_use? || link.borrowed? || link.begin_guest_visit)
          end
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
