# frozen_string_literal: true

class JFuture < BasicObject
  # Runs a block inside Rails' executor. Every future goes through this class, so each call here adds to its cost.
  class Execution
    RUNNER = :j_future_executor
    Native.treat_keys(:stays, RUNNER)

    # A thread that is in the middle of something else must not leave the executor, which would take its connections.
    def run(&block)
      executor = ::Rails.application&.executor
      return Connections.returning_new(&block) if executor.nil? || executor.active? || Native.borrowed_thread?

      inside(executor, &block)
    end

    private

    # `executor.wrap` would report every error, even one that a reader goes on to handle. A thread keeps its instance
    # of the executor, because Rails' callbacks give each a singleton class, which is slow on JRuby.
    def inside(executor)
      running = ::Thread.current[RUNNER]
      running = executor.new unless running.instance_of?(executor)
      ::Thread.current[RUNNER] = nil
      running.run!
      yield
    ensure
      running&.complete!
      running&.instance_variable_set(:@_hook_state, nil)
      # One in which an application's callback has left a variable of its own is not used again.
      ::Thread.current[RUNNER] = running if Native.one_variable?(running)
    end
  end
  private_constant :Execution
end
