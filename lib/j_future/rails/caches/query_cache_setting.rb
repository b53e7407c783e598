# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Records the pools for which a creator has the query cache on. Rails' executor turns the cache on for every block,
    # so this turns it off again for the other pools. The cache itself is never shared, because its key is the SQL
    # alone, and another connection may be another tenant's.
    class QueryCacheSetting
      NEEDS = { query_cache_enabled: [], dirties_query_cache: [], disable_query_cache: [%i[key dirties]] }.freeze

      # Returns nil if every pool has the cache on, as in a usual request, since the block then needs no change. While
      # the application boots there may be no pool yet, and the cache then counts as off.
      def self.capture
        pools = Connections.pools
        new(pools) if pools.empty? ? defined?(::ActiveRecord::Base) : !pools.all?(&:query_cache_enabled)
      end

      def initialize(pools)
        @cached = pools.select(&:query_cache_enabled)
        @not_dirtying = pools.reject(&:dirties_query_cache)
      end

      def around(pools = Connections.pools - @cached, &block)
        return yield if pools.empty?

        pools.first.disable_query_cache(dirties: !@not_dirtying.include?(pools.first)) { around(pools.drop(1), &block) }
      end

      def self.install(capture)
        Native.propagate_library(:query_cache, capture) { |setting, task| setting.around { task.call } }
      end
    end

    QueryCacheSetting.install(-> { QueryCacheSetting.capture })
    ::ActiveSupport.on_load(:active_record, yield: true) do
      fit = expecting("a block has the query cache on, also where its creator has it off") do
        pool = ::ActiveRecord::ConnectionAdapters::ConnectionPool
        QueryCacheSetting::NEEDS.each { |name, parameters| expect_method(pool, name, parameters) }
      end
      QueryCacheSetting.install(-> {}) unless fit
    end
  end
end
