# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Lets a block start while a reload is only waiting its turn. Rails holds newcomers back behind a waiting
    # reload; but that reload waits for the running requests, and one of them may be waiting for this block.
    module ReloadLock
      ENTERING = :j_future_entering_executor

      class << self
        attr_accessor :lock, :writer_field

        def writer = lock.instance_variable_get(writer_field)
      end

      # For the one ShareLock that Rails reloads under.
      module Overtaking
        private

        def busy_for_sharing?(purpose)
          entering = ::Thread.current[ENTERING]
          return super unless entering && purpose == false

          ReloadLock.writer && !ReloadLock.writer.equal?(entering.first)
        end
      end

      # `to_prepare` blocks run inside the reload, and may wait for the futures that they make.
      module Entering
        def initialize
          super
          @reloader = ::Thread.current if ReloadLock.writer.equal?(::Thread.current)
        end

        private

        def enter(executor)
          ::Thread.current[ENTERING] = [@reloader]
          super
        ensure
          ::Thread.current[ENTERING] = nil
        end
      end
    end

    expecting("a code reload may hang a request that waits for a future") do
      ReloadLock.lock = field(::ActiveSupport::Dependencies.interlock, :@lock)
      # Rails renames it after 8.1.
      renamed = ReloadLock.lock.instance_variable_defined?(:@exclusive_owner)
      field(ReloadLock.lock, ReloadLock.writer_field = renamed ? :@exclusive_owner : :@exclusive_thread)
      override(ReloadLock.lock.singleton_class, ReloadLock::Overtaking)
      Execution.prepend(ReloadLock::Entering)
    end
  end
end
