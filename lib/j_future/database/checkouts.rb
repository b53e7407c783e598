# frozen_string_literal: true

require_relative "checkout_line"

class JFuture < BasicObject
  module Internals
    # Puts a CheckoutLine in the place of each pool's own wait for a connection.
    module Checkouts
      CONSEQUENCE = "blocks may starve each other and their requests of connections until checkout_timeout"

      # Is prepended to Active Record's connection pool.
      module Pool
        def checkin(connection)
          Ticket.of(connection)&.leaving = true
          super
        ensure
          @j_future_line&.close_surplus
        end

        private

        def acquire_connection(timeout)
          line = @j_future_line || synchronize { @j_future_line ||= CheckoutLine.new(self) }
          ticket = Ticket.new(timeout)
          connection = line.poll || try_to_checkout_new_connection
          return ticket.hold(connection) if connection

          reap
          # Two blocks may each hold what the other queues for, in two databases.
          ticket.block? ? Checkouts.waiting { line.wait(ticket) } : line.wait(ticket)
        end
      end

      # Is prepended to the pool's queue, whose @lock is the pool.
      module Queue
        (Internals.rails?(">= 8.1") ? %i[add add_back] : %i[add]).each do |name|
          define_method(name) { |idle| synchronize { super(idle).tap { Checkouts.line(@lock)&.note_check_in } } }
        end
      end

      # Is prepended to Waiting, so that the lines know which of their holders wait for a future.
      module Noting
        def attend(wait)
          Checkouts.end_reservations
          Checkouts.waiting { super }
        end
      end

      # Is prepended to the adapters. Rails 7.2 keeps a connection whose set-up a Timeout.timeout has cut short.
      module SetUp
        def reconnect!(restore_transactions: false)
          finished = false
          super.tap { finished = true }
        ensure
          disconnect! if !finished && connected?
        end
      end

      class << self
        def line(pool) = pool.instance_variable_get(:@j_future_line)

        def waiting
          noted = []
          Connections.each_own do |pool, connection|
            holder = Ticket.of(connection)
            (noted << [line(pool), holder]) && line(pool).note_wait(holder, true) if holder && !holder.waiting
          end
          yield
        ensure
          Internals.undisturbed { noted.each { |line, holder| line.note_wait(holder, false) } } if noted&.any?
        end

        # A connection that is kept for a request's last blocks must not be missed by that request, or by others.
        def note_handed_over(connection) = Ticket.of(connection)&.then { line(connection.pool).note_wait(_1, true) }

        # Only the executor can end a reservation, so a thread outside it gets none.
        def reserve(line) = ::Rails.application&.executor&.active? && ((Native.notes[self] ||= ::Set.new) << line)

        def end_reservations = (Native.notes.delete(self)&.each(&:end_reservation) unless Native.in_block?)
      end
    end

    expecting(Checkouts::CONSEQUENCE) do
      adapter = ::ActiveRecord::ConnectionAdapters::AbstractAdapter
      pool = ::ActiveRecord::ConnectionAdapters::ConnectionPool
      %i[try_to_checkout_new_connection checkout_new_connection].each { |name| expect_method(pool, name) }
      expect_method(pool, :adopt_connection, [%i[req connection]])
      %i[@lock @queue @num_waiting @cond].each { |name| field(pool::Queue.new, name) }
      override(adapter, Checkouts::SetUp)
      override(pool::Queue, Checkouts::Queue)
      override(pool, Checkouts::Pool)
      Waiting.singleton_class.prepend(Checkouts::Noting)
      ::ActiveSupport::Executor.to_complete { Checkouts.end_reservations }
    end
  end
end
