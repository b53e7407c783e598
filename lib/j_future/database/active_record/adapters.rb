# frozen_string_literal: true

require_relative "driver"

class JFuture < BasicObject
  module Internals
    # Is prepended to Active Record's adapters, for what a connection's link has to know beyond its statements.
    module RecordAdapters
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
    end
  end
end
