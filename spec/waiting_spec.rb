# frozen_string_literal: true

RSpec.describe "waiting" do
  def blocked_reader(future) = quiet_thread { await(future) }.tap { |thread| wait_until_blocked(thread) }

  describe "a reader" do
    it "obeys Timeout.timeout, and can read later" do
      future = held(:value)
      expect { Timeout.timeout(0.01) { future.size } }.to raise_error(Timeout::Error)
      gate.open
      expect(await(future)).to eq :value
    end

    it "obeys Thread#raise" do
      reader = blocked_reader(held)
      reader.raise(IOError, "stop")
      expect { reader.join }.to raise_error(IOError, "stop")
    end

    it "obeys Thread#kill" do
      expect(blocked_reader(held).kill.join.status).to be false
    end

    it "obeys a Java interrupt" do
      reader = blocked_reader(future = held)
      JRuby.reference(reader).native_thread.interrupt
      expect { reader.join }.to raise_error(java.lang.InterruptedException)
      expect(future.is_done?).to be false
    end

    it "is not fooled by Thread#wakeup" do
      reader = blocked_reader(held(:value))
      3.times { wait_until_blocked(reader.wakeup) }
      gate.open
      expect(reader.value).to eq :value
    end
  end

  describe "on a pool of one thread" do
    let!(:pool) { new_pool(1) }

    def on_pool(&block) = JFuture.new(executor: pool, &block)
    def fibonacci(index) = index < 2 ? index : on_pool { fibonacci(index - 1) } + on_pool { fibonacci(index - 2) }
    def depth(levels) = levels.zero? ? 0 : on_pool { depth(levels - 1) } + 1

    after { expect(pool.largest_pool_size).to be <= 1 }

    it("runs nested futures") { expect(fibonacci(15)).to eq 610 }
    it("runs them 1,000 deep") { expect(depth(1000)).to eq 1000 }

    it "fails, and does not hang, when the nesting outgrows the stack" do
      expect { depth(30_000) }.to raise_error(SystemStackError)
    end

    it "runs a long chain of callbacks", :scale do
      result = on_pool do
        await(100_000.times.inject(on_pool { 0 }) { |link, _| link.on_complete(executor: pool) { |n| n + 1 } })
      end
      expect(await(result)).to eq 100_000
    end

    it "runs a future that a block returned" do
      expect(await(on_pool { on_pool { on_pool { 1 } } + 1 })).to eq 2
    end

    it "runs a callback whose source settles later, on another pool" do
      source = held(1)
      worker = Queue.new
      result = on_pool { (worker << Thread.current) && (source.on_complete(executor: pool) { |n| n + 1 } + 1) }
      wait_until_blocked(worker.pop)
      gate.open
      expect(await(result)).to eq 3
    end

    it "runs work that it waits for by way of another pool" do
      other = new_pool(1)
      expect(await(on_pool { JFuture.new(executor: other) { on_pool { 1 } + 1 } + 1 })).to eq 3
    end

    it "runs work that it waits for inside a Fiber" do
      expect(await(on_pool { Fibers.run { on_pool { 1 } + 1 } })).to eq 2
    end

    it "runs work that a plain Java task waits for" do
      task = java.util.concurrent.FutureTask.new(java.util.concurrent.Callable.impl { on_pool { 1 } + 1 })
      pool.execute(task)
      expect(task.get).to eq 2
    end

    it "runs only the work that it waits for" do
      order = Queue.new
      on_pool do
        on_pool { order << :unrelated }
        await(on_pool { order << :awaited })
        order << :reader
      end
      expect(Array.new(3) { order.pop }).to eq %i[awaited reader unrelated]
    end

    it "runs nothing during a wait that has a timeout" do
      result = on_pool { await(on_pool { 1 }, timeout_millis: 20) }
      expect(error_of(result).message).to end_with "(still queued)"
    end

    it "lets no other thread run its work" do
      held(executor: pool)
      worker = gate.arrival
      queued = on_pool { Thread.current }
      readers = Queue.new
      from_other_pool = JFuture.new { (readers << Thread.current) && await(queued) }
      from_plain_thread = blocked_reader(queued)
      wait_until_blocked(readers.pop)
      gate.open
      expect([await(from_other_pool), from_plain_thread.value]).to eq [worker, worker]
    end

    it "is freed by Timeout.timeout while it runs the work that it waits for" do
      result = on_pool do
        Timeout.timeout(0.05) { await(on_pool { sleep }.on_complete(executor: pool) { :swallowed }) }
      end
      expect(error_of(result)).to be_a Timeout::Error
    end

    it "does not pile up the entries of work that it ran itself", :scale do
      growth = on_pool do
        before = heap_bytes
        200_000.times { await(on_pool { 1 }) }
        heap_bytes - before
      end
      expect(await(growth)).to be < 2_000_000
    end
  end

  it "does not starve a foreign executor of one thread" do
    executor = own(java.util.concurrent.Executors.new_single_thread_executor)
    expect(await(JFuture.new(executor: executor) { JFuture.new(executor: executor) { 1 } + 1 })).to eq 2
  end

  it "does not starve a pool whose workers all wait" do
    pool = new_pool(4)
    outers = Array.new(200) { |n| JFuture.new(executor: pool) { JFuture.new(executor: pool) { n } + 1 } }
    expect([outers.sum, pool.largest_pool_size <= 4]).to eq [20_100, true]
  end

  describe "in a cycle" do
    def ring(size, executor, &link)
      futures = []
      size.times do |index|
        futures << JFuture.new(executor: executor) { gate.pass || link.call(futures[(index + 1) % size]) }
      end
      gate.open
      futures.map { |future| error_of(future) }
    end

    [1, 2, 5].product([1, 5]).each do |size, threads|
      it "raises DeadlockError for #{size} futures that read each other on #{threads} threads" do
        expect(ring(size, new_pool(threads), &:size)).to all(be_a(JFuture::DeadlockError))
      end

      it "raises DeadlockError for #{size} futures that return each other on #{threads} threads" do
        expect(ring(size, new_pool(threads)) { |following| following }).to all(be_a(JFuture::DeadlockError))
      end
    end

    it "raises DeadlockError for a block that reads its own callback, and says where" do
      callback = nil
      source = JFuture.new { gate.pass || callback.size }
      callback = source.on_complete(executor: new_pool, &:size)
      gate.open
      expect(error_of(callback)).to be_a(JFuture::DeadlockError).and have_attributes(message: /#{__FILE__}:\d+/)
    end

    it "leaves a cycle with a timeout to that timeout" do
      expect(ring(2, new_pool(2)) { |other| await(other, timeout_millis: 10) }).to all(be_a(TimeoutException))
    end
  end
end
