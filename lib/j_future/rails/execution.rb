# frozen_string_literal: true

class JFuture < BasicObject
  # Runs a block inside Rails' executor. Every future goes through this class, so each call here adds to its cost.
  class Execution
    # Resets Current, so that its `resets` callbacks can undo what its setters did outside the thread's state. On a
    # borrowed thread they would undo its owner's settings too.
    def self.resetting_current
      yield
    ensure
      ::ActiveSupport::CurrentAttributes.clear_all unless Native.borrowed_thread?
    end

    # A thread that is in the middle of something else must not leave the executor, which would take its connections.
    def run(&block)
      executor = ::Rails.application&.executor
      return Connections.returning_new(&block) if executor.nil? || executor.active? || Native.borrowed_thread?

      inside(executor, &block)
    end

    private

    # `executor.wrap` would report every error, even one that a reader goes on to handle.
    def inside(executor)
      running = executor.run!
      begin
        yield
      ensure
        running.complete!
      end
    end
  end
  private_constant :Execution
end
