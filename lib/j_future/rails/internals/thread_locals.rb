# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Implements ThreadStore for Rails 6.1, which keeps most of its state in Thread.current[]. Without it, a block would
    # see none of its creator's Current, time zone, log tags, database role or scope.
    module ThreadLocals
      THREAD_VARIABLES = %i[ar_connection_handler ar_connected_to_stack].freeze

      def copy = Native.copy_entries(live)

      def swap(entries, copied)
        state = live
        taken = Native.swap_entries(state, entries, copied)
        write(taken.transform_values { nil }.merge(state.slice(*entries.keys)))
        taken
      end

      private

      def replace(entries) = write(live.transform_values { nil }.merge(entries))

      def live
        thread = ::Thread.current
        locals = thread.keys.to_h { |key| [key, thread[key]] }
        locals.merge(THREAD_VARIABLES.to_h { |key| [key, thread.thread_variable_get(key)] })
      end

      def write(entries)
        thread = ::Thread.current
        entries.each do |key, value|
          THREAD_VARIABLES.include?(key) ? thread.thread_variable_set(key, value) : thread[key] = value
        end
      end
    end

    ThreadStore.singleton_class.prepend(ThreadLocals)
  end
end
