# frozen_string_literal: true

require_relative "internals"

class JFuture < BasicObject
  # What a block takes from its creator under Rails, and how it is run with that. Each future pays for each call here.
  class Execution
    TRAPPED = "no thread is free for this block but that of a future which waits inside a transaction"

    def initialize
      @entries = Internals::ThreadStore.copy
      @locale = ::I18n.locale if defined?(::I18n)
    end

    def run(&block)
      executor = ::Rails.application&.executor
      # Entering and leaving the executor would reset the state of whatever this thread was doing.
      return run_on_busy_thread(&block) if executor.nil? || executor.active? || Native.borrowed_thread?

      running = enter(executor)
      begin
        with_state(false, &block)
      ensure
        running.complete!
      end
    end

    # For a thread that is busy with something else, and is left as it was.
    def as_guest(&block) = Connections.returning_new { with_state(true, &block) }

    private

    # Not `wrap`, which from Rails 7.0 on reports each error, even one that a reader goes on to handle.
    def enter(executor) = executor.run!

    # The block gets a copy of the copy, because one Execution may run many times.
    def with_state(guest)
      own_locale = switch_locale(@locale) if @locale
      own = Internals::ThreadStore.swap(@entries, true)
      begin
        yield
      ensure
        reset_current unless guest
      end
    ensure
      Internals::ThreadStore.swap(own, false) if own
      switch_locale(own_locale) if own_locale
    end

    # The `resets` callbacks undo what a setter did to the thread. A guest's would undo its host's.
    def reset_current = ::ActiveSupport::CurrentAttributes.clear_all

    def switch_locale(locale)
      own = ::I18n.locale
      ::I18n.locale = locale unless own == locale
      own
    end

    # A block runs above a wait only where no spare thread can be had. A rollback there would undo its writes.
    def run_on_busy_thread(&block)
      if Native.above_wait? && Connections.in_transaction?
        raise ::Java::JavaUtilConcurrent::RejectedExecutionException.new(TRAPPED)
      end

      as_guest(&block)
    end
  end
  private_constant :Execution
end
