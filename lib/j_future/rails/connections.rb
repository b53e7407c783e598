# frozen_string_literal: true

class JFuture < BasicObject
  # Keeps a thread's database connections from standing in the way of the futures that it waits for.
  module Connections
    UNINTERRUPTED = { ::Object => :never }.freeze
    INTERRUPTIBLE = { ::Object => :immediate }.freeze

    # Active Record's frames that only wrap a request or set a flag, and hold no connection.
    BYSTANDERS = ::Regexp.union(%r{/active_record/(railties|middleware)/}, %r{/(connection_handling|query_cache)\.rb },
                                %r{/migration\.rb .*\bcall$}, /while_preventing_writes$/)

    class << self
      # Runs a block on a thread that it does not own, and gives back only the connections that it took.
      def returning_new
        held = pools.select(&:active_connection?)
        yield
      ensure
        (pools - held).each { |pool| pool.release_connection if idle_connection?(pool) } if held
      end

      # Wraps one slice of a long wait.
      def lending(&wait)
        all = pools
        all.each { |pool| lend(pool) if wanted_elsewhere?(pool) }
        locks = all.filter_map { |pool| shared_connection(pool)&.lock }.select { |lock| owned?(lock) }
        locks.empty? ? yield : without(locks, &wait)
      end

      private

      def pools
        return [] unless DatabaseState.loaded?

        base = ::ActiveRecord::Base
        handlers = [base.connection_handler] | (DatabaseState.legacy_handlers? ? base.connection_handlers.values : [])
        handlers.flat_map do |handler|
          handler.respond_to?(:each_connection_pool) ? handler.each_connection_pool.to_a : handler.all_connection_pools
        end
      end

      def idle_connection?(pool)
        connection = pool.active_connection?
        connection && !connection.transaction_open? && !shared_connection(pool)
      end

      # Only when others are queueing for one: otherwise the thread keeps its session and its query cache.
      def wanted_elsewhere?(pool)
        idle_connection?(pool) && queue_length(pool).positive? && !inside_active_record?
      end

      # JRuby never frees a lock that a Timeout.timeout hits just as it is taken.
      def queue_length(pool) = ::Thread.handle_interrupt(UNINTERRUPTED) { pool.num_waiting_in_queue }

      # No mask holds inside a check-in, so one that a Timeout.timeout has cut short is made again.
      def lend(pool)
        connection = pool.active_connection?
        owner = connection.owner
        pool.release_connection
      ensure
        pool.checkin(connection) if owner && connection.owner.equal?(owner) && !pool.active_connection?
      end

      # Active Record holds the connection in local variables, as in with_connection or in the middle of a query.
      def inside_active_record?
        @source ||= "#{::File.dirname(::ActiveRecord.method(:gem_version).source_location.first)}/"
        frames = caller_locations.select { |frame| frame.path.start_with?(@source) }
        frames.any? { |frame| !BYSTANDERS.match?("#{frame.path} #{frame.label}") }
      end

      # In a transactional test all threads use one connection: pinned from Rails 7.2 on, locked to a thread before.
      def shared_connection(pool)
        pool.instance_variable_get(:@pinned_connection) ||
          (pool.active_connection? if pool.instance_variable_get(:@lock_thread))
      end

      def owned?(lock)
        lock.respond_to?(:mon_owned?) ? lock.mon_owned? : lock.instance_variable_get(:@owner) == ::Thread.current
      end

      # `transaction` holds the connection's lock for its whole block, which would keep every worker out.
      def without(locks, &wait)
        ::Thread.handle_interrupt(UNINTERRUPTED) do
          entries = locks.flat_map { |lock| [lock] * exit_fully(lock) }
          ::Thread.handle_interrupt(INTERRUPTIBLE, &wait)
        ensure
          entries&.each { |lock| lock.send(:mon_enter) }
        end
      end

      def exit_fully(lock)
        depth = 0
        while owned?(lock)
          lock.send(:mon_exit)
          depth += 1
        end
        depth
      end
    end
  end
  private_constant :Connections
end
