# frozen_string_literal: true

class JFuture < BasicObject
  # The database connections of the current thread. It never makes Active Record load.
  module Connections
    POOL_CHANGES = ::Java::JavaUtilConcurrentAtomic::AtomicLong.new

    class << self
      def loaded!
        changes = { ::ActiveRecord::ConnectionAdapters::PoolManager => %i[set_pool_config remove_pool_config] }
        Internals.hook(:after_calls, changes) { POOL_CHANGES.increment_and_get }
        @loaded = true
      end

      # Whether the object is a relation. It uses `===`, because calling `is_a?` on a future would wait for it.
      def relation?(object) = @loaded && ::ActiveRecord::Relation === object

      # Every future and every wait asks for this list, which Rails would make anew each time.
      def pools
        return [] unless @loaded

        handler = ::ActiveRecord::Base.connection_handler
        changes = POOL_CHANGES.get
        known = @known
        return known[2] if known && known[0].equal?(handler) && known[1] == changes

        (@known = [handler, changes, handler.connection_pool_list(:all).freeze]).last
      end

      # The connection that a transactional test makes all threads use: see shared_connections.rb.
      def shared(pool) = pool.instance_variable_get(:@pinned_connection)

      def each_own = pools.each { |pool| own(pool)&.then { |connection| yield pool, connection } }

      # Runs a block on a thread that it does not own, and gives back only the connections that it took.
      def returning_new
        held = pools.select(&:active_connection?)
        yield
      ensure
        (pools - held).each { |pool| pool.release_connection if idle?(pool) } if held
      end

      private

      def idle?(pool) = own(pool)&.transaction_open? == false

      def own(pool)
        connection = pool.active_connection? unless shared(pool)
        connection unless connection&.instance_variable_get(:@j_future_link)&.borrowed?
      end
    end
  end
  private_constant :Connections
end
