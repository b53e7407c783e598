# frozen_string_literal: true

require "active_support/isolated_execution_state"

class JFuture < BasicObject
  module Internals
    # Implements ThreadStore for Rails 7.0 and later, which keep each thread's state in IsolatedExecutionState.
    module IsolatedExecutionState
      def copy = Native.copy_entries(live)
      def swap(entries, copied) = Native.swap_entries(live, entries, copied)

      private

      def replace(entries) = live.replace(entries)

      def live
        owner = ::ActiveSupport::IsolatedExecutionState.isolation_level == :fiber ? ::Fiber.current : ::Thread.current
        owner.active_support_execution_state ||= {}
      end
    end

    expecting("a block sees none of its creator's Current, time zone, log tags, database role or scope") do
      ::Object.new.extend(IsolatedExecutionState).copy
      ThreadStore.singleton_class.prepend(IsolatedExecutionState)
    end
  end
end
