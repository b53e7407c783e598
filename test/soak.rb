# frozen_string_literal: true

# Mixed futures in waves, while their pools are replaced. Heap and threads must end where they began.
require "j_future"
require_relative "../spec/support/invariants"
require_relative "../spec/support/memory"
require_relative "soak/wave"

# Each one's threads, and the size of its queue.
POOLS = { default: [4, 100_000], main: [4, 100_000], tiny: [1, 1], left: [1, 100_000], right: [1, 100_000] }.freeze

def create_pools
  POOLS.each do |name, (threads, queue_size)|
    JFuture::ExecutorFactory.create(name: name, core_pool_size: 0, max_pool_size: threads, keep_alive_millis: 100,
                                    queue_size: queue_size)
  end
end

def soak(count, random, tally)
  (count / Wave::SIZE).times do |wave|
    # From another thread, so that pools are replaced while they have work.
    replacing = Thread.new { create_pools } if (wave % 25).zero?
    tally.merge!(Wave.new(random, wave).run.tally) { |_, sum, more| sum + more }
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
puts "SEED=#{seed}, assertions #{Invariants.checked? ? "on" : "off"}"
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
Invariants.verify
abort "some kind of outcome never occurred" unless tally.size == 5
abort "memory or threads were left behind" if heap_after > heap_before + 4 || threads_after != threads_before
