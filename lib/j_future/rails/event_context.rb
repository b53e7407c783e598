# frozen_string_literal: true

class JFuture < BasicObject
  # Is prepended to Execution on Rails 8.1 and later, if the application keeps Rails.event's context in a store of its
  # own. The default store and the tags need no help, because they are in Fiber[], which a block inherits.
  module EventContext
    def initialize
      super
      @event_context = ::Rails.event.context.dup
    end

    private

    def with_state(guest)
      own = ::Rails.event.context.dup
      super { switch_event_context(@event_context) && yield }
    ensure
      switch_event_context(own)
    end

    def switch_event_context(context)
      ::Rails.event.clear_context
      ::Rails.event.set_context(context)
      true
    end
  end
  private_constant :EventContext
end
