# frozen_string_literal: true

require_relative "../rails/internals"
require_relative "../rails/caches/query_cache_writes"
require_relative "../rails/sharing/associations"
require_relative "../rails/sharing/records"
require_relative "check_in"
require_relative "connections"
require_relative "active_record/adapters"
require_relative "active_record/leases"

class JFuture < BasicObject
  # Gives blocks their creator's transaction and session in Active Record, with or without Rails.
  module Internals
    Connections.loaded!
    # The query caches have to hear of each other's writes.
    Native.track_requests

    expecting("a block is outside its creator's transaction and database session") do
      adapters = ::ActiveRecord::ConnectionAdapters
      adapter = adapters::AbstractAdapter
      expect_method(adapters::ConnectionPool, :connection_lease)
      expect_method(adapter, :internal_execute, [[:rest]])
      RecordReports.install(adapters)
      override(adapter, RecordAdapters)
      override(adapters::ConnectionPool, RecordLeases::Pool)
      Native.add_database_library(RecordLeases)
      Connections.pools.flat_map(&:connections).select(&:in_use?).each do |connection|
        RecordDriver.link(connection).note_unseen("what has run before j_future was required")
      end
    end
  end
end
