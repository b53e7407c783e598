# frozen_string_literal: true

require_relative "../driver"
require_relative "reports"

class JFuture < BasicObject
  module Internals
    # The driver of one of Active Record's connections.
    class RecordDriver < Driver
      ATTACHING = ::Mutex.new

      class << self
        def link(connection) = connection.instance_variable_get(:@j_future_link) || attach(connection)

        private

        def attach(connection)
          ATTACHING.synchronize do
            RecordReports.from_adapter(connection.class)
            connection.instance_variable_get(:@j_future_link) ||
              connection.instance_variable_set(:@j_future_link, new(connection, connection.adapter_name).link)
          end
        end
      end

      def pool = connection.pool
      def taken? = connection.owner.equal?(context)
      def pinned? = Connections.shared(pool).equal?(connection)
      def refusal?(error) = ::ActiveRecord::StatementInvalid === error
      def of_test?(transaction) = pinned? && !transaction.joinable?
      def takes_callbacks?(transaction) = transaction.joinable?
      def keep = lease.sticky = true
      def roll_back(transaction) = (connection.rollback_transaction(transaction) unless transaction.state.completed?)

      # Each thread has a query cache of its own, which the connection is told of when it is checked out.
      def welcome = (connection.query_cache = pool.query_cache unless pinned?)

      # A statement that may be retried also saves the ping with which a connection's first use begins.
      def run(sql, path_before, path, in_transaction)
        @usual_path = connection.instance_variable_get(:@schema_search_path) if path_before == ""
        connection.send(:internal_execute, sql, "SCHEMA",
                        allow_retry: !in_transaction, materialize_transactions: in_transaction)
        pool.clear_query_cache if Native.borrowed_thread?
        remember_path(path == "" ? @usual_path : path) unless path && path == path_before
      end

      # A database in memory would be lost with its only connection.
      def discard
        return if pool.db_config.database.to_s.include?(":memory:")

        connection.disconnect!
        pool.clear_query_cache
        remember_path(nil)
      end

      # The driver stands in as the owner, so that the pool does not reap the connection when its thread ends.
      def hand_over
        lease.clear(connection)
        owned_by(self)
        Checkouts.note_handed_over(connection) if Internals.const_defined?(:Checkouts, false)
      end

      def alive? = true

      def give_back
        return unless connection.owner.equal?(self)

        owned_by(context)
        pool.checkin(connection)
      rescue ::StandardError
        connection.throw_away!
      end

      private

      # The pool's reaper asks for the owner first, and then whether that is alive, under this lock.
      def owned_by(owner)
        Internals.undisturbed { pool.synchronize { connection.instance_variable_set(:@owner, owner) } }
      end

      def lease = pool.send(:connection_lease)
      def context = ::ActiveSupport::IsolatedExecutionState.context
      def remember_path(path) = connection.instance_variable_set(:@schema_search_path, path)
    end
  end
end
