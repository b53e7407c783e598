# frozen_string_literal: true

require_relative "../driver"

class JFuture < BasicObject
  module Internals
    # The driver of one of Active Record's connections.
    class RecordDriver < Driver
      # These use the socket, or state that the connection keeps for one caller.
      IN_TURN = %i[select_all insert create update delete execute exec_query exec_insert_all internal_exec_query
                   with_raw_connection active? verify! disconnect! clear_cache! query_cache_enabled current_transaction
                   open_transactions add_transaction_record materialize_transactions].freeze
      # These go by what the connection remembers of its session.
      IN_SESSION = %i[schema_search_path schema_search_path=].freeze
      PREPARED = ::Set.new
      PREPARING = ::Mutex.new

      # Is prepended to each adapter's own class. Some would take the gem's refusals for the database's.
      module Errors
        private

        def translate_exception_class(error, *)
          [CancelledError, ContextError, DeadlockError].any? { |own| own === error } ? error : super
        end
      end

      class << self
        def link(connection) = connection.instance_variable_get(:@j_future_link) || attach(connection)

        private

        def attach(connection)
          PREPARING.synchronize do
            take_turns(connection.class)
            connection.instance_variable_get(:@j_future_link) ||
              connection.instance_variable_set(:@j_future_link, new(connection, connection.adapter_name).link)
          end
        end

        # An adapter may define any of these methods anew, so each is hooked where its class finds it.
        def take_turns(adapter)
          adapter.prepend(Errors)
          (IN_TURN + IN_SESSION).each do |name|
            next unless adapter.method_defined?(name) || adapter.private_method_defined?(name)

            owner = adapter.instance_method(name).owner
            Native.run_in_turn(owner, name, IN_SESSION.include?(name)) if PREPARED.add?([owner, name])
          end
        end
      end

      def pool = connection.pool
      def taken? = connection.owner.equal?(context)
      def pinned? = Connections.shared(pool).equal?(connection)
      def refusal?(error) = ::ActiveRecord::StatementInvalid === error
      def lease = pool.send(:connection_lease)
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
        connection.instance_variable_set(:@owner, self)
        Checkouts.note_handed_over(connection) if Internals.const_defined?(:Checkouts, false)
      end

      def alive? = connection.owner.equal?(self)

      def give_back
        return unless alive?

        connection.instance_variable_set(:@owner, context)
        pool.checkin(connection)
      rescue ::StandardError
        connection.throw_away!
      end

      private

      def context = ::ActiveSupport::IsolatedExecutionState.context
      def remember_path(path) = connection.instance_variable_set(:@schema_search_path, path)
    end
  end
end
