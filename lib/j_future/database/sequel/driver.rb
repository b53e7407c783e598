# frozen_string_literal: true

require_relative "../driver"

class JFuture < BasicObject
  module Internals
    # The driver of one of Sequel's connections. Sequel holds a connection only for the length of a block, so keeping
    # one means putting off the pool's own release.
    class SequelDriver < Driver
      # Is prepended to the connection pools' base class.
      module Pool
        private

        def disconnect_connection(connection)
          SequelDriver.forget(self, connection)
          super
        end
      end

      # Is prepended to the class of a pool in which a connection has to be kept.
      module Release
        private

        def release(*arguments)
          driver = SequelHoldings.current.take_kept
          driver ? driver.put_off(arguments) : super
        end
      end

      # Stands for one server of one database.
      Server = ::Struct.new(:name)
      Registry = ::Struct.new(:drivers, :servers)
      LOCK = ::Mutex.new
      STEP = /\A(Transaction\.|BEGIN|START TRANSACTION|SET TRANSACTION|COMMIT|ROLLBACK|SAVEPOINT|RELEASE)/
      PREPARED = /\A(?<verb>PREPARE|EXECUTE|CLOSE)(?: (?<name>\w+)(?::|(?= \(|\z)))? ?(?<sql>.*)/m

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
      attr_accessor :pool, :holder
      attr_reader :database

      # Asking for the database's type could take a connection, which may be just what is being made.
      def initialize(database, connection)
        super(connection, "#{database.adapter_scheme} #{database.opts[:uri].to_s[/\Ajdbc:\w+/]}")
        @database = database
        @steps = ::Java::JavaUtilConcurrentAtomic::AtomicInteger.new
        @prepared = {}
      end

      def taken? = holder.equal?(::Sequel.current)
      def pinned? = false
      def welcome; end
      def keep = @kept = true
      def kept? = @kept
      def put_off(arguments) = @release = arguments
      def put_off? = !@release.nil?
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

      def stepping
        @steps.increment_and_get
        yield
      ensure
        @steps.decrement_and_get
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
        @database.send(:rollback_transaction, connection, {})
      ensure
        @database.send(:remove_transaction, connection, false)
      end

      # Sequel logs its transactions and prepared statements as if they were SQL.
      def statement(text, binds, &block)
        return link.statement(text, :TRANSACTION, nil, &block) if @steps.get.positive? && STEP.match?(text)

        verb, name, sql = PREPARED.match(text)&.captures if text.start_with?("PREPARE", "EXECUTE", "CLOSE")
        @prepared[name] = sql if verb == "PREPARE" && name != ""
        known = @prepared[name] if verb
        link.statement(known || text, known && verb != "EXECUTE" ? :CATALOG : :APPLICATION, binds, &block)
      end

      # Ends the link's part in the connection's use.
      def leave
        link.await_borrowers
        link.release(false)
      ensure
        @holder = @kept = nil
      end

      # Does the release that was put off. A spoilt connection is closed only once there is another, because a
      # database in memory lives only while it has one.
      def release
        arguments = @release
        @release = nil
        arguments = replace(*arguments) if spoilt?
      ensure
        finish = -> { @database.pool.send(:release, *arguments) }
        @database.pool.pool_type.end_with?("threaded") ? @database.pool.send(:sync, &finish) : finish.call
      end

      private

      def replace(thread, *more)
        owner = @database.pool
        fresh = owner.send(:make_new, pool.name)
        owner.send(:sync) do
          allocated = owner.instance_variable_get(:@allocated)
          (allocated.key?(thread) ? allocated : allocated[pool.name])[thread] = fresh
        end
        [thread, *more.map { |argument| argument.equal?(connection) ? fresh : argument }]
      ensure
        SequelDriver.forget(owner, connection)
        @database.disconnect_connection(connection)
      end
    end
  end
end
