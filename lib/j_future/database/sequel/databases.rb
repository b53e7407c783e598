# frozen_string_literal: true

require_relative "holdings"

class JFuture < BasicObject
  module Internals
    # Is prepended to Sequel's databases, to show each connection's link all that it does. A party has the turn inside
    # `synchronize`, except while Sequel yields to the application from there.
    module SequelDatabases
      # Is prepended to the datasets.
      module Rows
        def each
          return super unless block_given?

          link = SequelHoldings.current.shared_link(db)
          link ? super { |row| link.out_of_turn { yield row } } : super
        end
      end

      def synchronize(server = nil, &block)
        holdings = SequelHoldings.current
        place = SequelDriver.server(pool, server)
        shared = holdings.shared(place)
        return shared.link.in_turn { yield shared.connection } if shared

        driver = nil
        begin
          super(server) { |connection| holdings.use(driver = SequelDriver.of(self, connection), place, block) }
        ensure
          holdings.after_hold(driver) if driver
        end
      end

      def new_connection(server)
        statements = []
        SequelHoldings.current.connecting(statements) { super }.tap do |connection|
          SequelDriver.of(self, connection).set_up(statements, unseen: server_opts(server)[:after_connect])
        end
      end

      def log_connection_yield(sql, connection, binds = nil)
        return super if connection.nil? || SequelHoldings.current.set_up&.push(sql)

        SequelDriver.of(self, connection).statement(sql, binds) { super }
      end

      def transaction(options = ::Sequel::OPTS)
        super(options) { |connection| SequelDriver.of(self, connection).link.out_of_turn { yield connection } }
      end

      private

      # Sequel would commit in spite of an error that comes after its block, so the link acts inside that.
      def _transaction(connection, options = ::Sequel::OPTS)
        driver = SequelDriver.of(self, connection)
        holdings = SequelHoldings.current
        driver.link.transaction do
          driver.link.begin { driver }
          holdings.stepping(true) do
            super(connection, options) { driver.deciding { holdings.stepping(false) { yield connection } } }
          end
        end
      end

      # The callbacks run outside the transaction, and so do the futures that they make.
      def remove_transaction(connection, committed)
        hooks = if in_savepoint?(connection)
                  savepoint_hooks(connection, false) unless committed
                else
                  transaction_hooks(connection, committed)
                end
        callbacks = hooks&.slice!(0..)
        super
        link = SequelDriver.of(self, connection).link
        link.ended(committed)
        link.out_of_turn { SequelHoldings.current.stepping(false) { callbacks.each(&:call) } } if callbacks
      end

      # This keeps an evicted block, as it unwinds, from ending a transaction that is no longer its own.
      def _trans(connection)
        SequelDriver.of(self, connection).link.check_seat
        super
      end
    end
  end
end
