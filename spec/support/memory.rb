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
    collect_and_finalize
    java.lang.System.gc
    # The usage right now would include what running jobs have allocated since that collection.
    pools = java.lang.management.ManagementFactory.getMemoryPoolMXBeans
    pools.select { |pool| pool.type.name == "HEAP" }.sum { |pool| pool.collection_usage.used }
  end

  # Builds on a thread that then ends, so that no stale stack slot keeps anything alive.
  def elsewhere(&block) = Thread.new(&block).value

  private

  # A JVM thread queues what the collector found, batch after batch, and may lag far behind.
  # Once it has reached a second marker, all that was found with the first is queued.
  def collect_and_finalize
    queue = java.lang.ref.ReferenceQueue.new
    2.times do
      marker = unreachable_marker(queue)
      loop do
        java.lang.System.gc
        break if marker.equals(queue.remove(1000))
      end
    end
    java.lang.System.run_finalization
  end

  def unreachable_marker(queue) = java.lang.ref.WeakReference.new(java.lang.Object.new, queue)
end
