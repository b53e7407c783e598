# frozen_string_literal: true

require "bigdecimal"
require "postgresql.jar"

# Just enough of the pg gem, over JDBC, for Rails' own PostgreSQLAdapter with `prepared_statements: false`.
module PG
  PQTRANS_IDLE = 0
  PQTRANS_INTRANS = 2
  PQTRANS_INERROR = 3
  CONNECTION_OK = 0
  PG_DIAG_SQLSTATE = :sqlstate

  class Error < StandardError
    attr_accessor :sqlstate

    def result = self
    def error_field(_field) = sqlstate
  end

  class ConnectionBad < Error; end

  # Results are decoded by their type's name, so coders and their maps have nothing to do.
  class SimpleDecoder
    attr_reader :name

    def initialize(name: nil, **) = @name = name
    def to_h = { name: name }
  end

  class TypeMapByOid < Hash
    attr_writer :default_type_map

    def add_coder(_coder) = self
  end
  TypeMapByClass = Hash

  module TextDecoder
    def self.const_missing(_name) = SimpleDecoder
  end
  TextEncoder = TextDecoder

  class Result
    include Enumerable

    DECODERS = { /\A(int[248]|oid|serial|bigserial)\z/ => :to_i.to_proc, /\Afloat[48]\z/ => :to_f.to_proc,
                 /\Anumeric\z/ => method(:BigDecimal), /\Abool\z/ => ->(text) { text == "t" } }.freeze

    attr_reader :fields, :values, :cmd_tuples

    def initialize(statement)
      rows = statement.result_set
      @cmd_tuples = [statement.update_count, 0].max
      indexes = 1..(rows ? rows.meta_data.column_count : 0)
      @fields = indexes.map { |index| rows.meta_data.get_column_label(index) }
      @types = indexes.map { |index| rows.get_column_oid(index) }
      @values = rows ? read(rows, indexes) : []
    end

    def each = values.each { |row| yield fields.zip(row).to_h }
    def count = values.size
    def ntuples = values.size
    def ftype(index) = @types[index]
    def fmod(_index) = -1
    def getvalue(row, column) = values[row][column]
    def map_types!(_map) = self
    def clear; end

    private

    def decoder_of(type) = DECODERS.find { |pattern, _| pattern.match?(type) }&.last || :itself.to_proc

    def read(rows, indexes)
      decoders = indexes.to_h { |index| [index, decoder_of(rows.meta_data.get_column_type_name(index))] }
      all = []
      all << decoders.map { |index, decoder| rows.get_string(index)&.then(&decoder) } while rows.next
      all
    end
  end

  class Connection
    TRANSACTION_STATES = { "IDLE" => PQTRANS_IDLE, "OPEN" => PQTRANS_INTRANS, "FAILED" => PQTRANS_INERROR }.freeze

    attr_accessor :type_map_for_queries, :type_map_for_results

    def self.conndefaults_hash = { host: nil, port: nil, dbname: nil, user: nil, password: nil }
    def self.unescape_bytea(text) = [text.delete_prefix("\\x")].pack("H*")
    def self.quote_ident(name) = %("#{name.gsub('"', '""')}").dup

    def initialize(host:, port:, dbname:, **login)
      @url = "jdbc:postgresql://#{host}:#{port}/#{dbname}?preferQueryMode=simple&sslmode=disable"
      @login = java.util.Properties.new.tap { |all| login.each { |key, value| all.put(key.to_s, value) } }
      reset
    end

    def reset = translating { @jdbc = org.postgresql.Driver.new.connect(@url, @login) }
    def finished? = @jdbc.closed?
    def close = @jdbc.close
    def server_version = @jdbc.query_executor.server_version_num
    def transaction_status = TRANSACTION_STATES.fetch(@jdbc.transaction_state.to_s)
    def escape(text) = text.gsub("'", "''")
    def escape_bytea(bytes) = "\\x#{bytes.unpack1("H*")}"
    def unescape_bytea(text) = Connection.unescape_bytea(text)
    def set_client_encoding(_name); end # rubocop:disable Naming/AccessorMethodName

    def async_exec(sql, binds = [])
      raise ArgumentError, "set prepared_statements: false" if binds.any?

      translating do
        statement = @jdbc.create_statement
        statement.escape_processing = false
        statement.execute(sql)
        Result.new(statement)
      ensure
        statement&.close
      end
    end
    alias exec_params async_exec
    alias query async_exec

    private

    def translating
      yield
    rescue java.sql.SQLException => e
      error = (e.sql_state&.start_with?("08") ? ConnectionBad : Error).new(e.message)
      error.sqlstate = e.sql_state
      raise error
    end
  end

  def self.connect(...) = Connection.new(...)
end

# Rails asks RubyGems for the gem before it requires it.
Gem.loaded_specs["pg"] = Gem::Specification.new("pg", "1.5.0")
