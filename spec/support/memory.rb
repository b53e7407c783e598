# frozen_string_literal: true

require "jruby"

# Asks the collector what is still reachable.
module Memory
  def weak(object) = java.lang.ref.WeakReference.new(JRuby.reference0(object))

  def collected?(reference)
    100.times do
      java.lang.System.gc
      return true if reference.refers_to(nil)

      Thread.pass
    end
    false
  end

  def heap_bytes
    # JRuby's record of a thread has a finalizer, and goes only after that has run.
    3.times { java.lang.System.gc || java.lang.System.run_finalization }
    java.lang.management.ManagementFactory.memory_mx_bean.heap_memory_usage.used
  end

  # Builds on a thread that then ends, so that no stale stack slot keeps anything alive.
  def elsewhere(&block) = Thread.new(&block).value
end
