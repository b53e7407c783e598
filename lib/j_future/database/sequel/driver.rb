# frozen_string_literal: true

require_relative "../driver"
require_relative "put_off_release"

class JFuture < BasicObject
  module Internals
    # The driver of one of Sequel's connections.
    class SequelDriver < Driver
      # Is prepended to the connection pools' base class.
      module Pool
        private

        def disconnect_connection(connection)
          SequelDriver.forget(self, connection)
          super
        end
      end

      # Stands for one server of one database.
      Server = ::Struct.new(:name)
      Registry = ::Struct.new(:drivers, :servers)
      LOCK = ::Mutex.new
      STEP = /\A(Transaction\.|BEGIN|START TRANSACTION|SET TRANSACTION|COMMIT|ROLLBACK|SAVEPOINT|RELEASE)/
      PREPARED = /\A(?:(?<verb>PREPARE)\s(?:(?<name>\w+):\s|(?=SELECT|INSERT|UPDATE|DELETE|WITH))(?<sql>.*)|
        (?<verb>EXECUTE|CLOSE)(?:\s(?<name>\w+))?(?:\s\((?<sql>.*)\))?)\z/mx

      class << self
        def of(database, connection)
          LOCK.synchronize { registry(database.pool).drivers[connection] ||= new(database, connection) }
        end

        def server(pool, name)
          name = pool.respond_to?(:pick_server, true) ? pool.send(:pick_server, name || :default) : :default
          LOCK.synchronize { registry(pool).servers[name] ||= Server.new(name) }
        end

        def forget(pool, connection) = LOCK.synchronize { registry(pool).drivers.delete(connection) }

        private

        def registry(pool)
          pool.instance_variable_get(:@j_future) ||
            pool.instance_variable_set(:@j_future, Registry.new({}.compare_by_identity, {}))
        end
      end

      # `pool` is its Server, and `holder` is the thread that has taken the connection.
      attr_accessor :pool, :holder, :put_off
      attr_reader :database

      # Asking for the database's type could take a connection, which may be just what is being made.
      def initialize(database, connection)
        super(connection, "#{database.adapter_scheme} #{database.opts[:uri].to_s[/\Ajdbc:\w+/]}")
        @database = database
        @prepared = {}
      end

      def taken? = holder.equal?(::Sequel.current)
      def pinned? = false
      def of_test?(_transaction) = false
      def welcome; end
      def keep = @kept = true
      def kept? = @kept
      def run(sql, *) = @database.send(:log_connection_execute, connection, sql)
      def refusal?(error) = [::Sequel::DatabaseError, *@database.send(:database_error_classes)].any? { _1 === error }

      # An SQLite database in memory would be lost with its only connection.
      def discard = @spoilt = !(@dialect == :sqlite && @database.pool.max_size == 1)
      def spoilt? = @spoilt

      def set_up(statements, unseen:)
        link.configure do
          statements.each { |sql| link.statement(sql, :APPLICATION, nil) { nil } }
          link.note_unseen_set_up if unseen
        end
      end

      # Runs a transaction's block. Leaving it by `return` or `throw` commits too.
      def deciding
        begin
          yield
        rescue ::Exception => e # rubocop:disable Lint/RescueException
          raise
        ensure
          e || ::Thread.current.status == "aborting" ? link.prepare_rollback : link.prepare_commit
        end
      rescue ::Exception # rubocop:disable Lint/RescueException
        link.prepare_rollback
        raise
      end

      def roll_back(_transaction)
        SequelHoldings.current.stepping(true) { @database.send(:rollback_transaction, connection, {}) }
      ensure
        @database.send(:remove_transaction, connection, false)
      end

      # Sequel logs the steps of its transactions, and of its prepared statements, as if they were SQL.
      def statement(text, binds, &block)
        return link.statement(text, :TRANSACTION, nil, &block) if SequelHoldings.current.stepping? && STEP.match?(text)

        step = PREPARED.match(text)
        sql = step && prepared(step)
        link.statement(sql || text, sql && step[:verb] != "EXECUTE" ? :CATALOG : :APPLICATION, binds, &block)
      end

      # Ends the link's part in the connection's use.
      def leave
        link.await_borrowers
        link.release(false)
      ensure
        @holder = @kept = nil
      end

      def release
        pending = put_off
        @put_off = nil
        pending.replace(SequelDriver.forget(database.pool, connection).connection, pool.name) if spoilt?
      ensure
        pending.finish
      end

      private

      def prepared(step)
        @prepared[step[:name]] = step[:sql] if step[:verb] == "PREPARE"
        step[:sql] || @prepared[step[:name]]
      end
    end
  end
end
