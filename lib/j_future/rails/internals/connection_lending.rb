# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # A thread that waits for a future gives back its idle connection when others queue for one. Up to Rails 7.1
    # each query leaves it with one; later, only `connection` and `lease_connection` do.
    module ConnectionLending
      # Active Record's frames that only wrap a request or set a flag, and hold no connection.
      BYSTANDERS = ::Regexp.union(
        %r{/active_record/(railties|middleware)/}, %r{/(connection_handling|query_cache)\.rb },
        %r{/migration\.rb .*\bcall$}, /while_preventing_writes$/
      )
      SOURCE = "#{::File.dirname(::ActiveRecord.method(:gem_version).source_location.first)}/".freeze
      UNINTERRUPTED = { ::Object => :never }.freeze

      # For a pool's queue. It holds the pool's lock until it counts as waiting, so a roused thread sees it.
      module Queueing
        private

        def wait_poll(timeout)
          Native.rouse_waits
          super
        end
      end

      # For Waiting.
      module Looking
        def look = ConnectionLending.look
      end

      class << self
        def look
          pools = undisturbed { Connections.pools.select { |pool| Connections.idle?(pool) } }
          -> { lend_wanted(pools) } unless pools.empty?
        end

        private

        # Only when others are queueing for one: otherwise the thread keeps its session and its query cache.
        def lend_wanted(pools)
          wanted = undisturbed { pools.select { |pool| Connections.idle?(pool) && pool.stat[:waiting].positive? } }
          return if wanted.empty?

          inside_active_record? ? pools.clear : wanted.each { |pool| lend(pool) }
        end

        # JRuby never frees a lock that a Timeout.timeout hits just as it is taken.
        def undisturbed(&block) = ::Thread.handle_interrupt(UNINTERRUPTED, &block)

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
          frames = caller_locations.select { |frame| frame.path.start_with?(SOURCE) }
          frames.any? { |frame| !BYSTANDERS.match?("#{frame.path} #{frame.label}") }
        end
      end
    end

    expecting("threads that hold all connections and wait for futures starve them until checkout_timeout") do
      override(::ActiveRecord::ConnectionAdapters::ConnectionPool::Queue, ConnectionLending::Queueing)
      Waiting.singleton_class.prepend(ConnectionLending::Looking)
    end
  end
end
