# frozen_string_literal: true

class JFuture < BasicObject
  # Carries each thread_mattr where Active Support is used without Rails. Under Rails, Execution does.
  module ThreadMattrs
    class << self
      def capture = ((@store ||= load_store).copy if ::Module.method_defined?(:thread_mattr_accessor))

      def around(entries)
        own = @store.swap(entries, true)
        yield
      ensure
        @store.swap(own, false) if own
      end

      private

      # Loads the store on first use. It cannot be done as this file loads, because Active Support may then be only half
      # loaded.
      def load_store
        require_relative "../rails/internals"
        Internals.install_store
        Internals::ThreadStore
      end
    end

    Native.propagate_without_framework(:thread_mattr, -> { capture }) { |state, task| around(state) { task.call } }
  end
  private_constant :ThreadMattrs
end
