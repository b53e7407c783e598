# frozen_string_literal: true

require "h2.jar"
require "active_record/connection_adapters/abstract_adapter"

module ActiveRecord
  module ConnectionHandling
    def h2_connection(config)
      url = "jdbc:h2:mem:#{config[:database]};DB_CLOSE_DELAY=-1;DATABASE_TO_LOWER=TRUE;DB_CLOSE_ON_EXIT=FALSE"
      ConnectionAdapters::H2Adapter.new(org.h2.Driver.new.connect(url, java.util.Properties.new), logger, config)
    end
  end

  module ConnectionAdapters
    # Just enough of an adapter for real queries, transactions and pooling. No JDBC one is packaged for Debian.
    class H2Adapter < AbstractAdapter
      ADAPTER_NAME = "H2"
      TYPES = { primary_key: "INT AUTO_INCREMENT PRIMARY KEY", string: { name: "varchar" },
                datetime: { name: "timestamp" } }.freeze
      REPORTED_TYPES = { "character varying" => "varchar", "numeric" => "decimal(8,2)" }.freeze

      def initialize(connection, logger, config)
        super(connection, logger, config.merge(prepared_statements: false))
      end

      def active? = !@connection.closed?
      def disconnect! = super.tap { @connection.close }
      def native_database_types = TYPES
      def supports_savepoints? = true
      def supports_lazy_transactions? = false
      def quote_column_name(name) = %("#{name}")
      def write_query?(sql) = !sql.match?(/\A\s*(SELECT|SAVEPOINT|ROLLBACK)/i)
      def primary_keys(_table) = ["id"]
      def data_sources = query_values("SELECT table_name FROM information_schema.tables", "SCHEMA")
      def data_source_exists?(name) = data_sources.include?(name.to_s)

      def columns(table)
        sql = "SELECT column_name, data_type FROM information_schema.columns WHERE table_name = #{quote(table)}"
        exec_query(sql, "SCHEMA").rows.map do |name, type|
          Column.new(name, nil, fetch_type_metadata(REPORTED_TYPES.fetch(type, type)))
        end
      end

      def execute(sql, name = nil) = exec_query(sql, name)
      def exec_query(sql, name = "SQL", _binds = [], **) = run(sql, name) { |statement| rows_of(statement.result_set) }
      def exec_update(sql, name = nil, _binds = []) = run(sql, name, &:update_count)
      def exec_insert(sql, name = nil, *) = run(sql, name) { |statement| rows_of(statement.generated_keys) }
      alias exec_delete exec_update

      def begin_db_transaction = @connection.auto_commit = false
      def commit_db_transaction = @connection.commit || (@connection.auto_commit = true)
      def exec_rollback_db_transaction = @connection.rollback || (@connection.auto_commit = true)

      # H2 has no RELEASE SAVEPOINT.
      def release_savepoint(_name = nil); end

      private

      def run(sql, name)
        if preventing_writes? && write_query?(sql)
          raise ReadOnlyError,
                "Write query attempted while in readonly mode: #{sql}"
        end

        log(sql, name) do
          statement = @connection.create_statement
          statement.execute(sql, java.sql.Statement::RETURN_GENERATED_KEYS)
          yield statement
        ensure
          statement&.close
        end
      end

      def rows_of(result)
        return Result.new([], []) unless result

        indexes = 1..result.meta_data.column_count
        rows = []
        rows << indexes.map { |index| plain(result.get_object(index)) } while result.next
        Result.new(indexes.map { |index| result.meta_data.get_column_label(index) }, rows)
      end

      def plain(value) = value.is_a?(java.lang.Object) ? value.to_s : value
    end
  end
end
