# frozen_string_literal: true

class JFuture < BasicObject
  # A copy of one thread's Active Record role and shard. It never makes Active Record load.
  class DatabaseState
    class << self
      def loaded! = @loaded = true
      def loaded? = @loaded
      def capture = (new if loaded?)

      # Up to Rails 7.0 a role can be a handler of its own, which then keeps the write guard too.
      def legacy_handlers?
        [::ActiveRecord, ::ActiveRecord::Base].any? do |owner|
          owner.respond_to?(:legacy_connection_handling) && owner.legacy_connection_handling
        end
      end

      def pools
        return [] unless loaded?

        base = ::ActiveRecord::Base
        handlers = [base.connection_handler] | (legacy_handlers? ? base.connection_handlers.values : [])
        handlers.flat_map do |handler|
          handler.respond_to?(:each_connection_pool) ? handler.each_connection_pool.to_a : handler.all_connection_pools
        end
      end

      # Asks the class, because asking a future would wait for it.
      def relation?(object) = loaded? && ::ActiveRecord::Relation === object
    end

    def initialize
      @stack = base.connected_to_stack.dup
      @handler = base.connection_handler
      @prevent_writes = @handler.prevent_writes if legacy_handlers?
      @shard_locked = base.shard_swapping_prohibited? if base.respond_to?(:shard_swapping_prohibited?)
    end

    def apply(&block) = with_stack { with_handler { with_write_guard { with_shard_lock(&block) } } }

    private

    def base = ::ActiveRecord::Base

    def legacy_handlers? = DatabaseState.legacy_handlers?

    def with_stack
      stack = base.connected_to_stack
      hosts = stack.dup
      stack.replace(@stack)
      yield
    ensure
      stack.replace(hosts)
    end

    def with_handler
      hosts = base.connection_handler
      base.connection_handler = @handler unless @handler.equal?(hosts)
      yield
    ensure
      base.connection_handler = hosts unless @handler.equal?(hosts)
    end

    def with_write_guard(&block) = legacy_handlers? ? @handler.while_preventing_writes(@prevent_writes, &block) : yield

    def with_shard_lock(&block)
      base.respond_to?(:prohibit_shard_swapping) ? base.prohibit_shard_swapping(@shard_locked, &block) : yield
    end
  end
  private_constant :DatabaseState
end
