# frozen_string_literal: true

RSpec.describe "running one block many times" do
  let(:error) { IOError.new }
  let!(:started) { Queue.new }

  def drained(queue) = Array.new(queue.size) { queue.pop }

  describe "map" do
    it "gives results in order, for any enumerable" do
      expect(await(JFuture.map(1..1000) { |n| n * 2 })).to eq [*1..1000].map { |n| n * 2 }
      expect(await(JFuture.map({ a: 1 }) { |key, n| JFuture.new { [key, n] } })).to eq [[:a, 1]]
      expect(await(JFuture.map(settled([nil]), &:inspect))).to eq ["nil"]
      expect(await(JFuture.map([]) { 1 })).to eq []
    end

    it "keeps at most concurrency items in flight; by default, the pool's size" do
      { { concurrency: 3, executor: new_pool(9) } => 3, { executor: new_pool(4) } => 4 }.each do |options, limit|
        barrier = new_gate
        result = JFuture.map(1..50, **options) { |n| barrier.pass(n) }
        limit.times { barrier.arrival }
        expect(options[:executor].task_count).to eq limit
        barrier.open
        expect(result.sum).to eq 1275
      end
    end

    it "takes 20 at a time on an executor with no size" do
      executor = own(java.util.concurrent.Executors.new_cached_thread_pool)
      JFuture.map(1..50, executor: executor) { gate.pass }
      20.times { gate.arrival }
      expect(executor.pool_size).to eq 20
    end

    it "never overflows the queue" do
      pool = new_pool(2, queue_size: 1)
      result = JFuture.map(1..5000, executor: pool, concurrency: 100) { gate.pass || pool.queue.size }
      expect(pool.task_count).to eq 2
      gate.open
      expect(result.max).to be <= 1
    end

    it "starts nothing more after a failure" do
      pool = new_pool(1)
      # The worker must not start items while their creator is still queueing the first five.
      held(executor: pool)
      result = JFuture.map(1..100, executor: pool, concurrency: 5) { |n| (started << n) && (n == 3 ? raise(error) : n) }
      gate.open
      expect(error_of(result)).to be error
      await(JFuture.new(executor: pool) { 1 })
      expect(drained(started)).to eq [1, 2, 3]
    end

    it "stops its work when cancelled" do
      pool = new_pool(1)
      result = JFuture.map(1..100, executor: pool, concurrency: 5) { gate.pass || (started << JFuture.cancelled?) }
      gate.arrival
      expect(JFuture.cancel(result)).to be true
      gate.open
      await(JFuture.new(executor: pool) { 1 })
      expect(drained(started)).to eq [true]
    end

    %i[abort block].each do |policy|
      it "does not deadlock on its own worker, in a full pool that would #{policy}" do
        pool = new_pool(1, queue_size: 0, fallback_policy: policy)
        result = JFuture.new(executor: pool) do
          [JFuture.map(1..2000, executor: pool, concurrency: 4, &:itself).sum,
           JFuture.stream(1..2000, executor: pool, concurrency: 4, ordered: false, &:itself).sum]
        end
        expect(await(result)).to eq [2_001_000, 2_001_000]
      end
    end

    it "refuses bad input" do
      expect { JFuture.map(3) { 1 } }.to raise_error(ArgumentError, /items must be enumerable, not 3/)
      expect { JFuture.map([], concurrency: 0) { 1 } }.to raise_error(ArgumentError, /concurrency/)
      expect { JFuture.stream([], ordered: "no") { 1 } }.to raise_error(ArgumentError, /ordered must be true or false/)
      expect { JFuture.stream([]) }.to raise_error(ArgumentError, /needs a block/)
    end
  end

  describe "stream" do
    it "is a lazy Enumerator of real values" do
      stream = JFuture.stream(1.., concurrency: 4) { |n| (started << n) && [n] }
      expect([stream.class, started.size]).to eq [Enumerator, 0]
      expect(stream.first(3)).to eq([[1], [2], [3]]).and all(satisfy { |value| Array === value })
      expect(started.size).to be <= 6
      expect([stream.next, stream.next, stream.lazy.map(&:first).select(&:even?).first(2)]).to eq [[1], [2], [2, 4]]
    end

    it "gives values as they come with ordered: false" do
      gates = Array.new(3) { new_gate }
      gates[2].open
      order = JFuture.stream(0..2, ordered: false) { |n| gates[n].pass(n) }.map { |n| n.tap { gates[n - 1].open } }
      expect(order).to eq [2, 1, 0]
    end

    it "gives the values before a failure, then raises it, and starts nothing more" do
      seen = []
      stream = JFuture.stream(1.., executor: new_pool(1), concurrency: 3) do |n|
        (started << n) && (n == 3 ? raise(error) : n)
      end
      expect { stream.each { |n| seen << n } }.to raise_error(error)
      expect([seen, drained(started)]).to eq [[1, 2], [1, 2, 3]]
    end

    it "cancels what is in flight when its consumer stops" do
      stream = JFuture.stream(1.., concurrency: 2) do |n|
        n == 1 ? gate.arrival : gate.pass || (started << JFuture.cancelled?)
      end
      stream.first
      gate.open
      expect(started.pop).to be true
    end

    it "takes endless input in constant memory", :scale do
      sizes = JFuture.stream(1.., concurrency: 8) { |n| n }.lazy.select { |n| (n % 100_000).zero? }.map { heap_bytes }
      early, _, late = sizes.first(3)
      expect(late - early).to be < 1_000_000
    end
  end

  describe "retrying" do
    it "counts attempts from 1, until one succeeds" do
      expect(await(JFuture.retrying(backoff_millis: 0) { |attempt| attempt < 3 ? raise(IOError) : attempt })).to eq 3
    end

    it "fails with the last error" do
      result = JFuture.retrying(attempts: 4, backoff_millis: 0, on: [IOError]) do |attempt|
        raise EOFError, attempt.to_s
      end
      expect(error_of(result).message).to eq "4"
    end

    it "does not retry other errors" do
      expect(error_of(JFuture.retrying(on: IOError) { |attempt| raise KeyError, attempt.to_s }).message).to eq "1"
    end

    it "retries when a future that the block returned fails" do
      result = JFuture.retrying(backoff_millis: 0) { |attempt| JFuture.new { attempt < 2 ? raise(error) : attempt } }
      expect(await(result)).to eq 2
    end

    it "never pauses for less than the doubled backoff" do
      error_of(JFuture.retrying(attempts: 4, backoff_millis: 5) do
                 (started << java.lang.System.nano_time) && raise(error)
               end)
      pauses = drained(started).each_cons(2).map { |before, after| (after - before) / 1e6 }
      expect(pauses).to match [be >= 5, be >= 10, be >= 20]
    end

    it "caps the pause with max_backoff_millis" do
      result = JFuture.retrying(attempts: 30, backoff_millis: 3_600_000, max_backoff_millis: 0.1) do |attempt|
        attempt < 30 ? raise(error) : attempt
      end
      expect(await(result)).to eq 30
      expect { JFuture.retrying(max_backoff_millis: -1) { 1 } }.to raise_error(ArgumentError, /max_backoff_millis/)
    end

    it "holds no thread between attempts, and stops when cancelled" do
      pool = new_pool(1)
      result = JFuture.retrying(executor: pool, backoff_millis: 3_600_000) do |attempt|
        (started << attempt) && raise(error)
      end
      expect(await(JFuture.new(executor: pool) { :free })).to eq :free
      expect { await(result, timeout_millis: 0) }.to raise_error(TimeoutException, /attempt 2 .*\(delayed\)/)
      expect([JFuture.cancel(result), drained(started)]).to eq [true, [1]]
    end

    it "takes the options of JFuture.new, with one deadline for all attempts" do
      expect(error_of(JFuture.retrying(attempts: 10**6, backoff_millis: 1, deadline_millis: 20) { raise error }))
        .to be_a TimeoutException
      lazy = JFuture.retrying(lazy: true, executor: (pool = new_pool)) { :ran }
      expect([pool.task_count, await(lazy)]).to eq [0, :ran]
      expect { JFuture.retrying(attempts: 0) { 1 } }.to raise_error(ArgumentError, /attempts/)
      expect { JFuture.retrying(on: [1]) { 1 } }.to raise_error(ArgumentError, /on must be an exception class/)
    end
  end
end
