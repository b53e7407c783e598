# frozen_string_literal: true

# Guards real work: 64 request threads that each fan out five 2 ms waits, and a pool with nothing to do.
require_relative "support/cpu"
require_relative "support/peers"

REQUEST_THREADS = 64
REQUESTS_EACH = 20
# A ForkJoinPool is not meant for work that blocks, and would not serve the requests in order.
FIXED_POOL = java.util.concurrent.Executors.new_fixed_thread_pool(Peers::THREADS, JFuture::DaemonThreadFactory.new)
Sample = Struct.new(:per_second, :p99_millis, :cpu_micros)
CONTESTANTS = {
  "j_future" => -> { Array.new(5) { JFuture.new { sleep 0.002 } }.each { |future| JFuture.await(future) } },
  "concurrent-ruby" => -> { Array.new(5) { Peers.promise { sleep 0.002 } }.each(&:value!) },
  "CompletableFuture" => -> { Array.new(5) { Peers.supply(FIXED_POOL) { sleep 0.002 } }.each(&:join) }
}.freeze

def timed
  start = Comparison.now
  yield
  Comparison.now - start
end

def sample(request)
  pools = Cpu::THREADS.all_thread_ids
  cpu = -Cpu.nanos(pools)
  results = nil
  nanos = timed do
    results = Array.new(REQUEST_THREADS) do
      Thread.new { [Array.new(REQUESTS_EACH) { timed(&request) }, Cpu::THREADS.current_thread_cpu_time] }
    end.map(&:value)
  end
  latencies = results.flat_map(&:first)
  cpu += Cpu.nanos(pools) + results.sum(&:last)
  Sample.new(latencies.size * 1e9 / nanos, Comparison.quantile(latencies, 0.99) / 1e6, cpu / 1e3 / latencies.size)
end

puts "", "#{REQUEST_THREADS} request threads, each request five waits of 2 ms: medians (quartiles)"
Comparison.take_turns(CONTESTANTS, rounds: 9) { |request| sample(request) }.each do |name, samples|
  figures = Sample.members.map do |figure|
    low, median, high = Comparison.quartiles(samples.map(&figure)).map { |value| value.round(1) }
    "#{figure} #{median} (#{low} to #{high})"
  end
  puts format("  %<name>-20s %<figures>s", name: name, figures: figures.join("  "))
end

workers = java.lang.Thread.all_stack_traces.key_set.select { |thread| thread.name.start_with?("j_future") }.map(&:id)
sleep 0.1
before = Cpu.nanos(workers)
sleep 2
puts "", "CPU of #{workers.size} idle j_future threads in 2 s: #{(Cpu.nanos(workers) - before) / 1000} microseconds"
