# frozen_string_literal: true

require_relative "driver"

class JFuture < BasicObject
  module Internals
    # Is prepended to Active Record's adapters, to show each connection's link all that it sends.
    module RecordAdapters
      ORIGINS = ::Hash.new(:APPLICATION).merge!("SCHEMA" => :CATALOG, "TRANSACTION" => :TRANSACTION).freeze

      def reconnect!(restore_transactions: false) = RecordDriver.link(self).configure { super }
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
