# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # The connections of one pool: who has them, and when there may be extra ones beyond its size.
    #
    # A thread that waits for a future keeps its connection, because the session may be a tenant's or in a transaction.
    # The pool has room for one extra connection for as long as that wait lasts.
    class Stock
      def initialize(pool)
        @pool = pool
        @opening = []
      end

      def queue = field(:@available)
      def idle = queue.instance_variable_get(:@queue)
      def holders = busy.filter_map { |connection| Ticket.of(connection) } + @opening
      def all_waiting? = count == waiters.size
      def above_size? = field(:@connections)&.size.to_i > size
      def surplus = [field(:@connections).size - size - waiters.size, 0].max

      # The requests that have a block with a connection, which is not waiting for a future.
      def served = holders.select { |holder| holder.block? && !holder.waiting }.map(&:request)

      # While a thread collects all connections to disconnect them, it relies on their list not changing.
      def settled? = field(:@threads_blocking_new_connections).zero?
      def collector = queue.instance_variable_get(:@cond).instance_variable_get(:@preferred_thread)

      # Whether the request queues only because of blocks that are at work, and so would not queue without futures.
      def behind_blocks?(request)
        # Those that the database keeps refusing must not keep each other waiting.
        at_work = (lessees - @opening.select(&:refusal)).select(&:block_at_work?).map(&:request)
        at_work.include?(request) || (at_work.any? && owes?(request))
      end

      # Returns true if the ticket may open a connection, which it then has to do.
      def begin_opening(ticket, stage)
        return false unless settled? && ticket.untried?(stage) && (count < size || needs_extra?(ticket, stage))

        ticket.try(stage)
        @opening << ticket
        count_opening(1).positive?
      end

      # Connects before the pool knows of the connection, so that nobody draws one that is refused or half made.
      def open(ticket)
        connection = @pool.send(:checkout_new_connection)
        Internals.disturbable { connection.connect! }
        @pool.synchronize { @pool.send(:adopt_connection, connection).then { ticket.hold(connection).tap(&:lease) } }
      rescue ::ActiveRecord::ActiveRecordError => e
        ticket.refusal = e
        nil
      ensure
        @pool.synchronize { @opening.delete(ticket) && count_opening(-1) }
        close(connection) if connection && !connection.in_use?
      end

      def take_out_idle = field(:@connections).delete(idle.shift)

      # Tries again if a Timeout.timeout cuts it short, since Active Record allows that inside a connection's lock.
      def close(connection)
        connection.disconnect!
        closed = true
      ensure
        connection.disconnect! unless closed
      end

      private

      def field(name) = @pool.instance_variable_get(name)
      def size = @pool.size || ::Float::INFINITY
      def busy = field(:@connections).select(&:in_use?)
      def waiters = holders.select(&:waiting)
      def room? = count < size + waiters.size
      def count = field(:@connections).size + field(:@now_connecting)
      def count_opening(step) = @pool.instance_variable_set(:@now_connecting, field(:@now_connecting) + step)

      # The holders that will give their connection back when they end, which a bare `checkout` does not.
      def lessees = busy.filter_map { |one| Ticket.of(one) if Ticket.of(one) && leased?(one) } + @opening

      def leased?(one)
        Ticket.of(one).block? ? Ticket.of(one).block_running? : field(:@leases)[one.owner].connection.equal?(one)
      end

      # Opening and closing a connection is dear, so at first only a block that would never get one otherwise may do it,
      # or a thread that keeps others waiting for a record. They may hold the rows that the remaining holders want.
      def needs_extra?(ticket, stage)
        Railtie.config.j_future.extra_connections &&
          ((ticket.block? && all_waiting?) || (Native.waited_for? && room?) ||
            (stage != :early && overdue?(ticket.request, stage == :expired)))
      end

      def overdue?(request, expired)
        return expired && room? if served.include?(request)

        expired ? room? || owes?(request) : room? && waiters.map(&:request).include?(request)
      end

      # Whether the program without futures would have a connection for this request. There, each request uses one.
      def owes?(request)
        own, others = lessees.partition { |holder| holder.request == request }
        count - idle.size - own.size - others.size + others.uniq(&:request).size < size
      end
    end
  end
end
