# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # One thread's claim to a connection, from when it asks for one until it gives that back.
    class Ticket
      STUCK = %w[WAITING BLOCKED TERMINATED].freeze
      POLLER = "sun.nio.ch.Poller"
      # The share of checkout_timeout after which a ticket is `late`.
      PATIENCE = 0.1

      # `waiting` says that the holder waits for a future. `refusal` is the database's answer to an extra connection.
      attr_accessor :waiting, :refusal
      # Says that the holder is checking its connection in, for which it may have to wait for the pool's lock.
      attr_writer :leaving
      attr_reader :request, :owner

      def self.of(connection) = connection.instance_variable_get(:@j_future_ticket)

      def initialize(timeout)
        @timeout = timeout
        @request = Native.request_number
        @owner = ::ActiveSupport::IsolatedExecutionState.context
        return unless Native.in_block?

        @block_thread = ::Java::JavaLang::Thread.current_thread
        # The notes of a block's run are cleared at its end.
        (@run = Native.notes)[Ticket] = true
      end

      def block? = !@block_thread.nil?
      def block_running? = !@run.empty?
      def hold(connection) = connection.tap { connection.instance_variable_set(:@j_future_ticket, self) }

      # A block in a query, or asleep for a set time, will go on by itself. A virtual thread parks for its socket.
      def block_at_work?
        return false if !block? || waiting
        return true if @leaving

        !STUCK.include?(@block_thread.state.name) || @block_thread.stack_trace.any? { _1.class_name == POLLER }
      end

      def queue_on(pool) = (@turn = pool.new_cond) && (@queued = restart)
      def wake = @turn.signal

      def stage
        return :expired if waited >= @timeout

        waited >= @timeout * PATIENCE ? :late : :early
      end

      # A ticket asks the database for an extra connection at most once in each stage.
      def untried?(at = stage) = @tried != at
      def try(at) = @tried = at

      # Sleeps until it is woken, or until the stage that it was in has passed.
      def sleep(at)
        left = (at == :early ? @timeout * PATIENCE : @timeout) - waited
        Internals.disturbable { @turn.wait(left) } if left.positive?
      end

      # A block at work may stand at a lock for a moment, so among blocks a ticket looks twice before it gives up.
      def expire(pool, moving:, among_blocks:)
        return restart if moving
        return (@doubted = true) && (@since = now - (@timeout * (1 - PATIENCE))) if among_blocks && !@doubted

        text = format("could not obtain a connection from the pool within %<limit>0.3f seconds (waited %<waited>0.3f " \
                      "seconds); all pooled connections were in use", limit: @timeout, waited: now - @queued)
        raise ::ActiveRecord::ConnectionTimeoutError.new(text, connection_pool: pool), cause: refusal
      end

      private

      def restart
        @tried = @doubted = nil
        @since = now
      end

      def now = ::Process.clock_gettime(::Process::CLOCK_MONOTONIC)
      def waited = now - @since
    end
  end
end
