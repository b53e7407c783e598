# frozen_string_literal: true

class JFuture < BasicObject
  # Gives each run a copy of its creator's RequestStore. It uses the public calls, because where the store is kept
  # differs between versions.
  module RequestStores
    class << self
      # Captures nothing while RequestStore is still loading. `delete` is the last method that it defines.
      def capture = ([copy(::RequestStore.store), ::RequestStore.active?] if ::RequestStore.respond_to?(:delete))

      def around(store, active)
        own = [::RequestStore.store, ::RequestStore.active?]
        switch(copy(store), active)
        yield
      ensure
        switch(*own) if own
      end

      private

      # Gems such as PaperTrail keep a Hash of their own in the store, and change it in place.
      def copy(store) = store.dup.transform_values! { |value| Native.shallow_copy(value) }

      def switch(store, active)
        ::RequestStore.store = store
        active ? ::RequestStore.begin! : ::RequestStore.end!
      end
    end

    Native.propagate_library(:request_store, -> { capture }) { |state, task| around(*state) { task.call } }
  end
  private_constant :RequestStores
end
