# frozen_string_literal: true

class JFuture < BasicObject
  # Publishes each run as run.j_future, and hands unread failures to Rails.
  module Instrumentation
    EVENT = "run.j_future"
    OPEN_SPAN = :j_future_open_span

    class << self
      # Starts the notification, so that it has the run's real duration. The run's figures come a moment later,
      # on this same thread, in `publish`.
      def span(execution)
        return yield unless ::ActiveSupport::Notifications.notifier.listening?(EVENT)

        payload = {}
        listeners = shielded { instrumenter.start(EVENT, payload) }
        begin
          yield
        ensure
          ::Thread.current[OPEN_SPAN] = listeners && [execution, listeners, payload]
        end
      end

      def publish(event)
        execution, listeners, payload = ::Thread.current[OPEN_SPAN]
        return unless execution

        ::Thread.current[OPEN_SPAN] = nil
        payload.merge!(event.deconstruct_keys(nil))
        execution.run { instrumenter.finish_with_state(listeners, EVENT, payload) }
      end

      def report(error)
        return ::Rails.error.report(as_ruby_exception(error), handled: false) if ::Rails.respond_to?(:error)

        text = ["j_future: a future failed and nothing read it: #{error.message} (#{error.class})", *error.backtrace]
        ::Rails.logger ? ::Rails.logger.error(text.join("\n\t")) : warn(text.join("\n\t"))
      end

      private

      def instrumenter = ::ActiveSupport::Notifications.instrumenter

      # A listener that raises must not harm the future.
      def shielded
        yield
      rescue ::StandardError => e
        report(e)
        nil
      end

      # Rails.error refuses a Java exception.
      def as_ruby_exception(error)
        return error unless error.is_a?(::Java::JavaLang::Throwable)

        ::RuntimeError.new(error.to_string).tap { |wrapper| wrapper.set_backtrace(error.backtrace) }
      end
    end
  end
  private_constant :Instrumentation
end
