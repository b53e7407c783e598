# frozen_string_literal: true

# What the heap holds once the garbage has gone.
module Heap
  def self.bytes
    4.times { java.lang.System.gc }
    java.lang.management.ManagementFactory.memory_mx_bean.heap_memory_usage.used
  end
end
