# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    base = ::ActiveRecord::Base

    ThreadStore.carry("a block uses the default role and shard") do |find|
      find.call(base.connected_to_stack.push(:marker).last)
    end
    ThreadStore.carry("a block uses the default connection handler") do |find|
      find.call(base.connection_handler = :marker)
    end
    ThreadStore.carry("a block ignores its creator's current scope") { |find| find.call(base.current_scope = :marker) }
    ThreadStore.carry("a block ignores its creator's no_touching") { |find| base.no_touching { find.call(base) } }
    ThreadStore.carry("a block saves what its creator suppresses") { |find| base.suppress { find.call(true) } }

    if rails?("< 7.1")
      ThreadStore.carry("under legacy connection handling, a block may write where its creator must not") do |find|
        find.call(base.connection_handler.prevent_writes = :marker)
      end
    end

    if rails?(">= 7.0")
      ThreadStore.carry("a block may swap shards where its creator must not") do |find|
        base.prohibit_shard_swapping(:marker) { find.call(:marker) }
      end
    end

    if rails?(">= 8.1")
      ThreadStore.carry("a block ignores with_transaction_isolation_level") do |find|
        find.call(::ActiveRecord.default_transaction_isolation_level = :marker)
      end

      # Each pool has a key of its own for this, which ends in the name of its database.
      ThreadStore.carry("a block ignores its pool's isolation level", family: ThreadStore::NUMBERED) do |find|
        pool = ::ActiveRecord::ConnectionAdapters::ConnectionPool.allocate
        pool.define_singleton_method(:db_config) { ::Struct.new(:name).new("0") }
        find.call(pool.pool_transaction_isolation_level = :marker)
      end
    end
  end
end
