# frozen_string_literal: true

class JFuture < BasicObject
  # Lets a block start while a reload is only waiting its turn. Rails holds newcomers back behind a waiting
  # reload; but that reload waits for the running requests, and one of them may be waiting for this block.
  module ReloadLock
    ENTERING = :j_future_entering_executor

    # Extends the one ShareLock that Rails reloads under.
    module Overtaking
      # The second name is that of Rails after 8.1.
      def j_future_writer = @exclusive_thread || @exclusive_owner

      private

      def busy_for_sharing?(purpose)
        entering = ::Thread.current[ENTERING]
        return super unless entering && purpose == false

        j_future_writer && !j_future_writer.equal?(entering.first)
      end
    end

    INTERLOCK = ::ActiveSupport::Dependencies.interlock
    LOCK = INTERLOCK.instance_variable_get(:@lock).extend(Overtaking)

    class << self
      # `to_prepare` blocks run inside the reload, and may wait for the futures that they make.
      def held_by_caller = (::Thread.current if LOCK.j_future_writer.equal?(::Thread.current))

      def entering(reloader)
        ::Thread.current[ENTERING] = [reloader]
        yield
      ensure
        ::Thread.current[ENTERING] = nil
      end

      # Only the classic autoloader, which Rails 7.0 removed, needs running threads to stand aside.
      def permitting_loads(&block)
        classic = ::Rails.respond_to?(:autoloaders) && !::Rails.autoloaders.zeitwerk_enabled? if ::Rails.application
        classic ? INTERLOCK.permit_concurrent_loads(&block) : yield
      end
    end
  end
  private_constant :ReloadLock
end
