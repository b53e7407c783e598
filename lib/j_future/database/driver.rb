# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # What the drivers of all database libraries have in common. A driver does for its connection's link what only the
    # library can. The interface is jfuture.core.database.Driver.
    class Driver
      DIALECTS = { postgresql: /postg/i, mysql: /mysql|maria|trilogy/i, sqlite: /sqlite/i }.freeze
      EXPLAINED = ::Java::JavaUtilConcurrent::ConcurrentHashMap.new_key_set

      attr_reader :connection, :link

      def initialize(connection, database_name)
        @connection = connection
        @dialect = DIALECTS.find { |_, pattern| pattern.match?(database_name) }&.first || :other
        @link = Native.link(self, @dialect)
      end

      def bind(binds, index)
        value = binds[index] if ::Array === binds
        value = value.value_for_database if value.respond_to?(:value_for_database)
        case value
        when ::String, ::Symbol, ::Integer, true, false then value.to_s.encode("UTF-8")
        end
      end

      def explain_sharing(culprit, sql)
        log = development_log
        return unless log && EXPLAINED.add(culprit)

        log.warn("j_future: Blocks take turns at their creator's database connection, and their queries do not " \
                 "overlap, because this may have changed its session: #{sql.inspect}")
      end

      def inspect = "#<JFuture's driver>"

      private

      def development_log = (::Rails.logger if defined?(::Rails.logger) && ::Rails.env.local?)
    end
  end
  private_constant :Internals
end
