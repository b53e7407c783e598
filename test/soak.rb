# frozen_string_literal: true

# Mixed futures in waves, with failures, timeouts, cancels, full queues and replaced pools. Each future that a pool
# accepts gets a witness: a callback that must run exactly once, and see what a later reader sees.
require "j_future"
require_relative "../spec/support/memory"
require_relative "soak/wave"

def create_pools
  JFuture::ExecutorFactory.create(name: :default, core_pool_size: 0, max_pool_size: 4, keep_alive_millis: 100)
  JFuture::ExecutorFactory.create(name: :main, core_pool_size: 0, max_pool_size: 4, keep_alive_millis: 100,
                                  queue_size: 100_000)
  JFuture::ExecutorFactory.create(name: :tiny, core_pool_size: 0, max_pool_size: 1, keep_alive_millis: 100,
                                  queue_size: 1)
end

def soak(count, random, tally)
  (count / Wave::SIZE).times do |wave|
    # From another thread, so that pools are replaced while they have work.
    replacing = Thread.new { create_pools } if (wave % 25).zero?
    tally.merge!(Wave.new(random).run.tally) { |_, sum, more| sum + more }
    replacing&.join
  end
end

def gem_threads = java.lang.Thread.all_stack_traces.key_set.map(&:name).grep(/\Aj_future-(?!reporter)/).size

# The heap in use, and the gem's threads, once its idle threads have had time to end.
def at_rest
  100.times { sleep 0.1 unless gem_threads.zero? }
  [Object.new.extend(Memory).heap_bytes / 1e6, gem_threads]
end

seed = Integer(ENV.fetch("SEED") { Random.new_seed % (2**32) })
puts "SEED=#{seed}"
random = Random.new(seed)
JFuture.on_unhandled_error { nil }
create_pools
soak(200_000, random, {}) # so that compiled code counts as there from the start
heap_before, threads_before = at_rest
soak(Integer(ARGV.fetch(0)), random, tally = {})
heap_after, threads_after = at_rest

puts tally.sort.map { |what, count| "#{what}: #{count}" }.join(", ")
puts "heap: #{heap_before.round(1)} MB, then #{heap_after.round(1)} MB"
puts "threads: #{threads_before}, then #{threads_after}"
abort "some kind of outcome never occurred" unless tally.size == 5
abort "memory or threads were left behind" if heap_after > heap_before + 4 || threads_after != threads_before
