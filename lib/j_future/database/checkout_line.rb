# frozen_string_literal: true

require_relative "precedence"
require_relative "stock"
require_relative "ticket"

class JFuture < BasicObject
  module Internals
    # The threads that queue for one pool's connections. The pool's own lock guards the line, its Precedence and its
    # Stock. Each change wakes the one ticket that can go on, and that one wakes the next.
    class CheckoutLine
      def initialize(pool)
        @pool = pool
        @stock = Stock.new(pool)
        @order = Precedence.new(@stock)
        @check_ins = 0
      end

      # Returns an idle connection if nobody has a better claim.
      def poll = (@stock.queue.poll if @order.reserved.empty?)

      def wait(ticket)
        connection = nil
        Internals.undisturbed do
          ticket.queue_on(@pool)
          connection = @pool.synchronize { stand(ticket) } || extra(ticket) until connection
        end
        delivered = connection
      ensure
        connection && !delivered ? @pool.checkin(connection) : close_surplus
      end

      def note_check_in
        @check_ins += 1
        @order.drop_stale_reservations
        wake
      end

      def note_wait(holder, waiting)
        change do
          holder.waiting = waiting
          @order.tickets.each { |ticket| ticket.wake if ticket.request == holder.request } if waiting
        end
      end

      def end_reservation = change { @order.reserved.delete(::Thread.current) }

      def close_surplus
        return unless @stock.above_size?

        Internals.undisturbed do
          while (idle = @pool.synchronize { @stock.take_out_idle if @order.needless_idle? })
            @stock.close(idle)
          end
        end
      end

      private

      def wake
        return if @order.tickets.empty?

        (@order.next_up || (@order.tickets.find { _1.block? && _1.untried? } if @stock.all_waiting?))&.wake
      end

      def change
        Internals.undisturbed { @pool.synchronize { yield.then { wake } } }
        close_surplus
      end

      def extra(ticket) = @stock.open(ticket).tap { @pool.synchronize { wake } }

      # Returns a connection, or nil if the ticket is to open one.
      def stand(ticket)
        @order.tickets.insert(ticket.refusal ? 0 : -1, ticket)
        count_waiting
        reserve(ticket) unless ticket.block?
        await_turn(ticket)
      ensure
        @order.tickets.delete(ticket)
        count_waiting
        wake
      end

      # Active Record's own count keeps others from jumping the line.
      def count_waiting = @stock.queue.instance_variable_set(:@num_waiting, @order.tickets.size)

      def reserve(ticket)
        @order.reserved[::Thread.current] = ticket.request if @order.among_blocks? && Checkouts.reserve(self)
      end

      def await_turn(ticket)
        seen = @check_ins
        loop do
          stage = ticket.stage
          return take(ticket) if stage == :expired ? @stock.idle.any? : @order.next_up.equal?(ticket)
          return if @stock.begin_opening(ticket, stage)

          wake
          stage == :expired ? expire(ticket, seen).then { seen = @check_ins } : ticket.sleep(stage)
        end
      end

      # Without futures a block would not have queued behind other blocks, so it goes on for as long as they do.
      def expire(ticket, seen)
        moving = (ticket.block? && @check_ins != seen) || @stock.behind_blocks?(ticket.request)
        ticket.expire(@pool, moving: moving, among_blocks: @stock.holders.any?(&:block?))
      end

      def take(ticket)
        @order.note_served(ticket.request)
        ticket.hold(@stock.idle.pop).tap(&:lease)
      end
    end
  end
end
