# frozen_string_literal: true

# The processor time of threads. The JVM's compiler and collector threads are not among them.
module Cpu
  THREADS = java.lang.management.ManagementFactory.thread_mx_bean

  def self.nanos(ids = THREADS.all_thread_ids) = ids.sum { |id| [THREADS.get_thread_cpu_time(id), 0].max }
end
