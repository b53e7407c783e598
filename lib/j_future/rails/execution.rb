# frozen_string_literal: true

class JFuture < BasicObject
  # What a block takes from its creator under Rails, and how it is run with that.
  class Execution
    def initialize
      @request = RequestState.new
      @database = DatabaseState.capture
      @reloader = ReloadLock.held_by_caller
    end

    def run(&block)
      executor = ::Rails.application&.executor
      # Entering and leaving the executor would reset the state of whatever this thread was doing.
      return as_guest(&block) if executor.nil? || executor.active? || Native.borrowed_thread?

      # Not `wrap`, which from Rails 7.0 on reports each error, even one that a reader goes on to handle.
      running = ReloadLock.entering(@reloader) { executor.run! }
      begin
        with_state(guest: false, &block)
      ensure
        running.complete!
      end
    end

    private

    def as_guest(&block) = Connections.returning_new { with_state(guest: true, &block) }

    def with_state(guest:, &block)
      @request.apply(guest: guest) { @database ? @database.apply(&block) : yield }
    end
  end
  private_constant :Execution
end
