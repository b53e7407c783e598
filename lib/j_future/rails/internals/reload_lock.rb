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

      # For that one ShareLock.
      module Overtaking
        private

        def busy_for_sharing?(purpose) = !ReloadLock.turns.admitted.equal?(::Thread.current) && super
      end

      # For Execution.
      module Entering
        # `to_prepare` blocks run inside the reload, and may wait for the futures that they make.
        def initialize
          super
          @reloader = ReloadLock.writer.equal?(::Thread.current) ? ::Thread.current : RUN.value&.reloader
        end

        def run
          return super if guest?(::Rails.application&.executor)

          run = ReloadTurns::Run.new(@reloader)
          ReloadLock.turns.running(run, RUN.value) { RUN.bind(run) { super } }
        end
      end

      # For Waiting.
      module Noting
        def attend(wait) = RUN.value ? ReloadLock.turns.waiting(RUN.value) { super } : super
      end
    end

    expecting("a code reload may hang a request that waits for a future") do
      lock = ReloadLock.lock = field(::ActiveSupport::Dependencies.interlock, :@lock)
      # Rails renames it after 8.1.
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
