# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # A write by one part of a request clears the query caches of the others. Each clears its own, before its next
    # query, since a cache must not be touched by another thread.
    module QueryCacheWrites
      def self.catch_up(connection)
        version = Native.cache_version(:query)
        return if version.zero? || Native.notes[connection.pool] == version

        connection.clear_query_cache
        Native.notes[connection.pool] = version
      end

      # Rails announces a write before it is made, and others may cache the old rows again until it is committed.
      # So each later statement of the writer counts as a write too.
      def self.after_statement = (Native.note_write(:query) if Native.written?(:query))
    end

    expecting("a request may read old rows from its query cache after one of its futures has changed them") do
      cache = ::ActiveRecord::ConnectionAdapters::QueryCache
      transaction = ::ActiveRecord::ConnectionAdapters::RealTransaction
      expect_method(cache, :clear_query_cache)
      expect_method(transaction, :commit)
      hook(:after_calls, ::ActiveRecord::ConnectionHandling => %i[clear_query_caches_for_current_thread]) do
        Native.note_write(:query)
      end
      hook(:before_calls, cache => %i[select_all]) { |connection| QueryCacheWrites.catch_up(connection) }
      # Hook the commit too, because not every adapter publishes it as a statement.
      hook(:after_calls, transaction => %i[commit]) { QueryCacheWrites.after_statement }
      ::ActiveSupport::Notifications.monotonic_subscribe("sql.active_record") do |_name, _start, _end, _id, payload|
        QueryCacheWrites.after_statement unless payload[:cached]
      end
    end
  end
end
