# frozen_string_literal: true

# A dump of a long queue, many periodic jobs, and how near a throttle comes to its rate.
require "j_future"
require_relative "support/comparison"
require_relative "support/heap"

Factory = JFuture::ExecutorFactory

def millis
  start = Comparison.now
  yield
  (Comparison.now - start) / 1e6
end

def dump_with(count)
  pool = Factory.create(name: :jammed, max_pool_size: 20, queue_size: count)
  gate = Queue.new
  20.times { JFuture.new(executor: pool) { gate.pop } }
  making = millis { count.times { JFuture.new(executor: pool) { nil } } }
  first, *later = Array.new(12) { millis { JFuture.dump } }
  puts format("  %<count>9d queued: the first %<first>.0f ms, %<share>.2fx the time to queue them; then %<later>.0f ms",
              count: count, first: first, share: first / making, later: Comparison.quantile(later, 0.5))
  pool.shutdown_now
end

# With every job queued, so that each look finds them in the same state.
def heap_when_jammed(pool, jobs)
  gate = Queue.new
  2.times { JFuture.new(executor: pool) { gate.pop } }
  sleep 0.05 until pool.queue.size == jobs
  Heap.bytes.tap { gate.close }
end

def periodic_jobs(jobs)
  pool = Factory.create(name: :periodic, max_pool_size: 2, queue_size: 2 * jobs)
  before = heap_when_jammed(pool, 0)
  jobs.times { |n| JFuture.every(interval_millis: 100, delay_millis: n % 100, executor: pool) { nil } }
  first = nil
  [100_000, 1_000_000, 3_000_000].map { |runs| Comparison.scaled(runs) }.each do |runs|
    left = runs - pool.completed_task_count
    share = left / millis { sleep 0.01 until pool.completed_task_count >= runs } / (jobs / 100)
    bytes = (heap_when_jammed(pool, jobs) - before).fdiv(jobs)
    puts format("  %<runs>7d runs: %<bytes>.0f bytes a job, %<ratio>.2fx; %<share>.2fx the ticks; %<most>d threads",
                runs: runs, bytes: bytes, ratio: bytes / (first ||= bytes), share: share, most: pool.largest_pool_size)
  end
  pool.shutdown
end

def throttle_at(per_second)
  throttle = Factory.create_throttled(name: :paced, per_second: per_second)
  runs = Array.new(Comparison.scaled(3) * per_second) { JFuture.new(executor: throttle) { Comparison.now } }
  starts = JFuture.await(JFuture.all(runs))
  share = (starts.size - 1) * 1e9 / (starts.max - starts.min) / per_second
  puts format("  %<rate>5d a second: %<share>.3fx", rate: per_second, share: share)
end

puts "", "10,000 periodic jobs of 100 ms"
periodic_jobs(10_000)
puts "", "JFuture.dump, with 20 blocks running"
# The larger first, so that the first figure is that of a process which has never made a dump.
[1_000_000, 100_000].each { |count| dump_with(Comparison.scaled(count)) }
puts "", "the rate that a throttle reaches, over its per_second"
[10, 100, 1_000].each { |rate| throttle_at(rate) }
