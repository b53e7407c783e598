# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Who gets a pool's next idle connection. Without futures a request needs one connection at a time, so each
    # request's own thread and first block come first, in the order of their arrival. Its other blocks get what is left.
    class Precedence
      def initialize(stock)
        @stock = stock
        @tickets = []
        # The requests that have had to queue among blocks, by thread. A connection is kept for each one's next query.
        @reserved = {}
      end

      attr_reader :tickets, :reserved

      def among_blocks? = (@tickets + @stock.holders).any?(&:block?)
      def drop_stale_reservations = @reserved.select! { |thread, _| thread.alive? && among_blocks? }
      def needless_idle? = @stock.settled? && @stock.surplus.positive? && unreserved.positive? && !next_up

      def next_up
        return if @stock.idle.empty? || @tickets.empty?
        return collector unless @stock.settled?

        served = @stock.served
        @tickets.find { |ticket| !ticket.block? || !served.include?(ticket.request) } || first_for_leftover
      end

      # The request's other blocks go to the back, or each would in turn be its first, and ahead of later requests.
      def note_served(request)
        @tickets = @tickets.partition { |other| !other.block? || other.request != request }.flatten(1)
      end

      private

      def collector = @tickets.find { |ticket| ticket.owner.equal?(@stock.collector) }
      def first_for_leftover = (@tickets.first if unreserved > @stock.surplus)
      def unreserved = @stock.idle.size - (@reserved.values - @stock.holders.reject(&:block?).map(&:request)).size
    end
  end
end
