# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Records the pools for which a creator has the query cache on. Rails' executor turns the cache on for every block,
    # so this turns it off again for the other pools. The cache itself is never shared, because its key is the SQL
    # alone, and another connection may be another tenant's.
    class QueryCacheSetting
      # From Rails 7.2 on a thread's cache belongs to the pool, and before that to its connection.
      if Internals.rails?(">= 7.2")
        NEEDS = { query_cache_enabled: [], dirties_query_cache: [], disable_query_cache: [%i[key dirties]] }.freeze

        def self.on?(pool) = pool.query_cache_enabled
        def self.dirties?(pool) = pool.dirties_query_cache
        def self.off(pool, dirties, &block) = pool.disable_query_cache(dirties: dirties, &block)
      else
        NEEDS = { query_cache_enabled: [], disable_query_cache!: [], enable_query_cache!: [] }.freeze

        def self.on?(pool) = (pool.active_connection? || pool).query_cache_enabled
        def self.dirties?(_pool) = true

        # Turns the cache off on the pool. A model's `uncached` would take a connection, which the block may not need.
        def self.off(pool, _dirties, &block)
          return pool.connection.uncached(&block) if pool.active_connection?

          pool.disable_query_cache! if (was_on = pool.query_cache_enabled)
          yield
        ensure
          pool.enable_query_cache! if was_on
        end
      end

      # Returns nil if every pool has the cache on, as in a usual request, since the block then needs no change. While
      # the application boots there may be no pool yet, and the cache then counts as off.
      def self.capture
        pools = Connections.pools
        new(pools) if pools.empty? ? defined?(::ActiveRecord::Base) : !pools.all? { |pool| on?(pool) }
      end

      def initialize(pools)
        @cached = pools.select { |pool| QueryCacheSetting.on?(pool) }
        @not_dirtying = pools.reject { |pool| QueryCacheSetting.dirties?(pool) }
      end

      def around(pools = Connections.pools - @cached, &block)
        return yield if pools.empty?

        QueryCacheSetting.off(pools.first, !@not_dirtying.include?(pools.first)) { around(pools.drop(1), &block) }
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
