# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Decides whether a block may start while a reload is waiting for the running code to end.
    #
    # Rails holds all newcomers back then. But the running code may be waiting for this block, and would never end.
    # If every block went ahead instead, steady background work would keep the reload out for ever. So a block goes
    # ahead only while a request is running, or the block that made it. The lock's own monitor guards all that is here.
    class ReloadTurns
      # A running block may also wait for one that it did not make, or for one that is queued behind those held back.
      # When nothing has run for this many seconds, all go ahead until those waits are over.
      PATIENCE = 0.25

      # One run of a block. +reloader+ is the thread whose reload has made it, if any.
      class Run
        attr_reader :reloader
        attr_accessor :waits, :stuck

        def initialize(reloader)
          @reloader = reloader
          @waits = 0
        end
      end

      # What the lock knows the calling code as. It is the thread, or on newer Rails the Fiber if that is the unit.
      def self.owner = @by_context ? ::ActiveSupport::IsolatedExecutionState.context : ::Thread.current

      # Raises unless a lock of that class describes its holders in the way that this class reads.
      def self.check(type)
        @by_context = type.private_method_defined?(:current_owner)
        probe = type.new
        state = probe.sharing { probe.raw_state { |all| all[owner] } }
        missing = %i[exclusive purpose sharing waiting] - state.to_h.keys
        raise ::NameError, "#{type}#raw_state has no #{missing.join(", ")} for its holder" if missing.any?
      end

      def initialize(lock)
        ReloadTurns.check(lock.class)
        @lock = lock
        @changed = Internals.field(lock, :@cv)
        @runs = {}.compare_by_identity
      end

      # The thread that has its turn, and is taking its share of the lock at this moment.
      attr_reader :admitted

      # Holds a share of the lock around the block, so that the executor finds it taken and does not wait.
      def running(run, creator)
        entered = false
        @lock.synchronize do
          await_turn(run, creator)
          Internals.undisturbed { entered = enter(run) }
        end
        yield
      ensure
        Internals.undisturbed { @lock.synchronize { @runs.delete(ReloadTurns.owner) && @lock.stop_sharing } } if entered
      end

      def waiting(run)
        count_wait(run, 1)
        yield
      ensure
        count_wait(run, -1)
      end

      private

      def enter(run)
        @admitted = ReloadTurns.owner
        @lock.start_sharing
        @runs[ReloadTurns.owner] = run
      ensure
        @admitted = nil
      end

      def count_wait(run, step)
        @lock.synchronize do
          run.waits += step
          run.stuck = false
          @changed.broadcast
        end
      end

      def await_turn(run, creator)
        still_since = nil
        until turn?(run, creator)
          still_since = (still_since || now if standstill?)
          left = still_since && (still_since + PATIENCE - now)
          left.nil? || left.positive? ? @changed.wait(left) : declare_stuck
        end
      end

      def turn?(run, creator)
        all = threads
        writer, = all.find { |_, state| state[:exclusive] }
        return writer.equal?(run.reloader) if writer

        all.none? { |_, state| state[:purpose] == :unload } || may_be_needed?(creator)
      end

      def may_be_needed?(creator) = holders.any? { |run| run.nil? || run.equal?(creator) || run.stuck }

      def standstill? = holders.then { |all| all.any? && all.all? { |run| run&.waits&.positive? && !run.stuck } }

      def declare_stuck
        holders.each { |run| run.stuck = true }
        @changed.broadcast
      end

      # The runs that hold a share of the lock, and so keep the reload waiting. A request is listed as nil.
      def holders
        busy = threads.select { |_, state| state[:waiting] ? state[:purpose] != :unload : state[:sharing].positive? }
        busy.keys.map { |owner| @runs[owner] }
      end

      def threads = @lock.raw_state(&:itself)
      def now = ::Process.clock_gettime(::Process::CLOCK_MONOTONIC)
    end
  end
end
