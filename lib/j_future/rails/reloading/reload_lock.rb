# frozen_string_literal: true

require_relative "reload_turns"

class JFuture < BasicObject
  module Internals
    # Takes blocks into the lock that Rails reloads under, in the order that ReloadTurns gives them.
    module ReloadLock
      RUN = Local.new

      class << self
        attr_accessor :lock, :turns, :writer_field

        def writer = lock.instance_variable_get(writer_field)
      end

      # Is prepended to Rails' reload lock. It lets the thread whose turn it is take the lock, although a reload is
      # waiting.
      module Overtaking
        private

        def busy_for_sharing?(purpose) = !ReloadLock.turns.admitted.equal?(ReloadTurns.owner) && super
      end

      # Is prepended to Execution, so that each block waits for its turn.
      module Entering
        # Notes whether a reload has made this future. `to_prepare` blocks run inside the reload and may wait for their
        # futures, so those must be let in.
        def initialize
          super
          @reloader = ReloadLock.writer.equal?(ReloadTurns.owner) ? ReloadTurns.owner : RUN.value&.reloader
        end

        private

        def inside(executor)
          run = ReloadTurns::Run.new(@reloader)
          ReloadLock.turns.running(run, RUN.value) { RUN.bind(run) { super } }
        end
      end

      # Is prepended to Waiting, to tell ReloadTurns when a block is waiting for a future.
      module Noting
        def attend(wait) = RUN.value ? ReloadLock.turns.waiting(RUN.value) { super } : super
      end
    end

    expecting("a code reload may hang a request that waits for a future") do
      lock = ReloadLock.lock = field(::ActiveSupport::Dependencies.interlock, :@lock)
      # Rails renames the field that holds the lock's owner after 8.1.
      renamed = lock.instance_variable_defined?(:@exclusive_owner)
      field(lock, ReloadLock.writer_field = renamed ? :@exclusive_owner : :@exclusive_thread)
      %i[raw_state start_sharing stop_sharing].each { |name| expect_method(lock.class, name) }
      ReloadLock.turns = ReloadTurns.new(lock)
      override(lock.singleton_class, ReloadLock::Overtaking)
      Execution.prepend(ReloadLock::Entering)
      Waiting.singleton_class.prepend(ReloadLock::Noting)
    end
  end
end
