# frozen_string_literal: true

require_relative "../libraries/i18n"
require_relative "internals"

class JFuture < BasicObject
  # Captures the state that a block takes from its creator under Rails, and runs the block with it. Every future goes
  # through this class, so each call here adds to the cost of a future.
  class Execution
    def initialize
      @entries = Internals::ThreadStore.copy
      @locale = Locale.capture
    end

    def run(&block)
      executor = ::Rails.application&.executor
      return as_guest(&block) if guest?(executor)

      # Give the block its own I18n config before the executor's callbacks run. They may set a locale, which must not
      # change the creator's config.
      own_locale = @locale&.enter
      # Do not use `executor.wrap`. It reports every error, even one that a reader goes on to handle.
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

    # Runs the block on a thread that is in the middle of something else, and leaves that thread as it was.
    def as_guest(&block)
      own_locale = @locale&.enter
      Connections.returning_new { with_state(true, &block) }
    ensure
      @locale.leave(own_locale) if own_locale
    end

    private

    # Whether the thread is in the middle of something else. If so, the block must not enter the executor, because
    # leaving that would reset the thread's state.
    def guest?(executor) = executor.nil? || executor.active? || Native.borrowed_thread?

    # Runs the block with the captured state. It gets a fresh copy, because one Execution may run many times.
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

    # Resets Current, so that its `resets` callbacks can undo what its setters did to the thread. This is skipped for a
    # guest, where the callbacks would undo the host's settings too.
    def reset_current = ::ActiveSupport::CurrentAttributes.clear_all
  end
  private_constant :Execution
end
