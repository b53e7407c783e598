# frozen_string_literal: true

class JFuture < BasicObject
  # Publishes each run as run.j_future, and hands unread failures to Rails.
  module Instrumentation
    EVENT = "run.j_future"

    class << self
      def heard? = ::ActiveSupport::Notifications.notifier.listening?(EVENT)

      # Runs the task inside the notification. If a subscriber raises, its error is reported and the task still runs.
      def span(task)
        started = false
        begin
          ::ActiveSupport::Notifications.instrument(EVENT) { |payload| (started = true) && describe(task, payload) }
        rescue ::StandardError => e
          report(e)
          task.call unless started
        end
      end

      def report(error) = ::Rails.error.report(JavaErrors.reportable(error), handled: false)

      private

      def describe(task, payload)
        failed = true
        task.call
        failed = false
      rescue ::Exception # rubocop:disable Lint/RescueException -- the future keeps it, whatever a hook rescues
        nil
      ensure
        payload.merge!(Native.event_so_far(failed).deconstruct_keys(nil))
      end
    end
  end
  private_constant :Instrumentation
end
