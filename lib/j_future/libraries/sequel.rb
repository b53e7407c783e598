# frozen_string_literal: true

class JFuture < BasicObject
  # Sequel ties a connection, and so a transaction, to its thread.
  module SequelTransactions
    class << self
      def open?
        return false unless defined?(::Sequel::DATABASES)

        ::Sequel.synchronize { ::Sequel::DATABASES.dup }.any? do |database|
          database.servers.any? { |server| holds?(database.pool, server) && database.in_transaction?(server: server) }
        end
      end

      private

      # Whether this thread holds a connection. That is asked before `in_transaction?`, which would take a connection,
      # and might wait for one. Only a sharded pool's `owned_connection` takes the server, and a single-threaded pool
      # has no such method.
      def holds?(pool, server)
        return pool.size.positive? unless pool.respond_to?(:owned_connection, true)

        owned = pool.method(:owned_connection)
        owned.call(*[::Sequel.current, server].first(owned.arity))
      end
    end

    Native.watch_transactions { open? }
  end
  private_constant :SequelTransactions
end
