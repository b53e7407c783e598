# frozen_string_literal: true

require_relative "../libraries/i18n"
require_relative "internals"

class JFuture < BasicObject
  # What a block takes from its creator under Rails, and how it is run with that. Each future pays for each call here.
  class Execution
    def initialize
      @entries = Internals::ThreadStore.copy
      @locale = Locale.capture
    end

    def run(&block)
      executor = ::Rails.application&.executor
      return as_guest(&block) if guest?(executor)

      # Before the executor's callbacks, which may set a locale and must not change the creator's.
      own_locale = @locale&.enter
      # Not `wrap`, which from Rails 7.0 on reports each error, even one that a reader goes on to handle.
      running = executor.run!
      begin
        @locale&.reassert
        with_state(false, &block)
      ensure
        running.complete!
      end
    ensure
      @locale.leave(own_locale) if own_locale
    end

    # For a thread that is busy with something else, and is left as it was.
    def as_guest(&block)
      own_locale = @locale&.enter
      Connections.returning_new { with_state(true, &block) }
    ensure
      @locale.leave(own_locale) if own_locale
    end

    private

    # Entering and leaving the executor would reset the state of whatever this thread was doing.
    def guest?(executor) = executor.nil? || executor.active? || Native.borrowed_thread?

    # The block gets a copy of the copy, because one Execution may run many times.
    def with_state(guest)
      own = Internals::ThreadStore.swap(@entries, true)
      begin
        yield
      ensure
        reset_current unless guest
      end
    ensure
      Internals::ThreadStore.swap(own, false) if own
    end

    # The `resets` callbacks undo what a setter did to the thread. A guest's would undo its host's.
    def reset_current = ::ActiveSupport::CurrentAttributes.clear_all
  end
  private_constant :Execution
end
