# frozen_string_literal: true

require "active_support/cache"

class JFuture < BasicObject
  module Internals
    # A request keeps what it has read from Rails.cache in a local layer, which its blocks do not have. So it empties
    # that layer when a block has changed the store.
    module LocalCache
      WRITES = %i[write_serialized_entry delete_entry delete_matched increment decrement clear cleanup].freeze

      def self.catch_up(layer)
        version = Native.cache_version(:local)
        return if version.zero? || layer.instance_variable_get(:@j_future_version) == version

        layer.clear
        layer.instance_variable_set(:@j_future_version, version)
      end
    end

    expecting("a request may read an old entry of Rails.cache after one of its futures has changed it") do
      strategy = ::ActiveSupport::Cache::Strategy::LocalCache
      hook(:after_calls, strategy => LocalCache::WRITES) { Native.note_write(:local) }
      hook(:after_calls, strategy => %i[local_cache]) { |layer| LocalCache.catch_up(layer) if layer }
    end
  end
end
