# frozen_string_literal: true

require_relative "driver"

class JFuture < BasicObject
  module Internals
    # Is prepended to Active Record's adapters, to show each connection's link all that it sends.
    module RecordAdapters
      ORIGINS = ::Hash.new(:APPLICATION).merge!("SCHEMA" => :CATALOG, "TRANSACTION" => :TRANSACTION).freeze

      # Rails would go on remembering a block's path, which the new session does not have.
      def reconnect!(restore_transactions: false)
        @schema_search_path = nil if @schema_search_path && Native.in_block?
        RecordDriver.link(self).configure { super }
      end

      def reset! = RecordDriver.link(self).configure { super }

      def raw_connection
        RecordDriver.link(self).note_unseen("raw_connection")
        super
      end

      # The link rolls back what a block has broken off, so that its creator's transaction can go on.
      def throw_away! = (super unless RecordDriver.link(self).borrowed?)

      private

      def log(*arguments, **options, &block)
        sql, name, binds = arguments
        (@j_future_link || RecordDriver.link(self)).statement(sql, ORIGINS[name], binds) { super }
      end
    end
  end
end
