# frozen_string_literal: true

class JFuture < BasicObject
  # Keeps a thread's database connections from standing in the way of the futures that it waits for.
  module Connections
    # Active Record's frames that only wrap a request or set a flag, and hold no connection.
    BYSTANDERS = ::Regexp.union(%r{/active_record/(railties|middleware)/}, %r{/(connection_handling|query_cache)\.rb },
                                %r{/migration\.rb .*\bcall$}, /while_preventing_writes$/)

    class << self
      # Runs a block on a thread that it does not own, and gives back only the connections that it took.
      def returning_new
        held = DatabaseState.pools.select(&:active_connection?)
        yield
      ensure
        (DatabaseState.pools - held).each { |pool| pool.release_connection if idle_connection?(pool) } if held
      end

      # Work that ran on this thread now would be part of the transaction, and be rolled back with it.
      def in_transaction?
        DatabaseState.pools.filter_map(&:active_connection?).any?(&:transaction_open?)
      end

      # Wraps one slice of a long wait.
      def lending(&wait)
        pools = DatabaseState.pools
        pools.each { |pool| lend(pool) if wanted_elsewhere?(pool) }
        SharedConnections.lending(pools, &wait)
      end

      private

      def idle_connection?(pool)
        connection = pool.active_connection?
        connection && !connection.transaction_open? && !SharedConnections.of(pool)
      end

      # Only when others are queueing for one: otherwise the thread keeps its session and its query cache.
      def wanted_elsewhere?(pool)
        idle_connection?(pool) && queue_length(pool).positive? && !inside_active_record?
      end

      # JRuby never frees a lock that a Timeout.timeout hits just as it is taken.
      def queue_length(pool) = ::Thread.handle_interrupt(::Object => :never) { pool.num_waiting_in_queue }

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
    end
  end
  private_constant :Connections
end
