# frozen_string_literal: true

class JFuture < BasicObject
  # Gives each run a clone of its creator's hub, which has the user, the tags and the breadcrumbs so far.
  module SentryHubs
    class << self
      def capture = (::Sentry.get_current_hub.clone if ::Sentry.respond_to?(:initialized?) && ::Sentry.initialized?)

      # Runs the block with a clone of the hub. It sets Sentry's thread variable directly, since Sentry has no call for
      # that.
      def around(hub)
        thread = ::Thread.current
        own = thread.thread_variable_get(::Sentry::THREAD_LOCAL)
        thread.thread_variable_set(::Sentry::THREAD_LOCAL, hub.clone)
        yield
      ensure
        thread.thread_variable_set(::Sentry::THREAD_LOCAL, own)
      end
    end

    Native.propagate_library(:sentry, -> { capture }) { |hub, task| around(hub) { task.call } }
  end
  private_constant :SentryHubs
end
