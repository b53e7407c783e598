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

    it "fails with an error that names the bound when the nesting outgrows the spare threads, and works on", :scale do
      expect { depth(30_000) }.to raise_error(Rejected, /pool spec\d+ has reached its bound of 10000 spare threads/)
      expect(depth(3)).to eq 3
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

    it "is freed by Timeout.timeout, which does not hit the work that it waits for" do
      work = nil
      result = on_pool do
        work = on_pool { await(JFuture.new { gate.pass(:whole) }) }
        Timeout.timeout(0.05) { await(work) }
      end
      expect(error_of(result)).to be_a Timeout::Error
      gate.open
      expect(await(work)).to eq :whole
    end

    it "does not pile up the entries of work that spares have run", :scale do
      growth = on_pool do
        before = heap_bytes
        200_000.times { await(on_pool { 1 }) }
        heap_bytes - before
      end
      expect(await(growth)).to be < 2_000_000
    end
  end

  executors = java.util.concurrent.Executors
  {
    "a pool of one" => -> { new_pool(1) },
    "a pool of one whose policy is :block" => -> { new_pool(1, queue_size: 0, fallback_policy: :block) },
    "a throttle of one" => -> { Factory.create_throttled(name: new_name, limit: 1) },
    "a foreign pool of one" => -> { own(executors.new_fixed_thread_pool(1)) },
    "a foreign pool of two" => -> { own(executors.new_fixed_thread_pool(2)) },
    "a foreign executor that hides its size" => -> { own(executors.new_single_thread_executor) },
    "a ForkJoinPool" => -> { own(java.util.concurrent.ForkJoinPool.new(1)) },
    "a pool of 200" => -> { new_pool(200) }
  }.each do |name, make|
    describe "on #{name}" do
      let!(:executor) { instance_exec(&make) }

      def leaves(levels) = levels.zero? ? 1 : Array.new(2) { on(executor) { leaves(levels - 1) } }.sum

      it "never gives a block its reader's thread or locks" do
        lock = Monitor.new
        seen = on(executor) do
          reader = Thread.current
          lock.synchronize { await(on(executor) { [Thread.current == reader, lock.mon_owned?] }) }
        end
        expect(await(seen)).to eq [false, false]
      end

      it("runs a fan-out 12 levels deep") { expect(await(on(executor) { leaves(12) })).to eq 4096 }
    end
  end

  it "never has two blocks running on a foreign executor of one thread" do
    single = Occupancy.new(own(executors.new_single_thread_executor), 1)
    outers = Array.new(200) do |n|
      single.future { single.await(JFuture.race(Array.new(2) { single.future { single.await(single.future { n }) } })) }
    end
    expect([outers.sum, single.most]).to eq [19_900, 1]
  end

  it "leaves the work to a foreign pool that has an idle thread" do
    executor = own(executors.new_cached_thread_pool)
    expect(await(on(executor) { await(on(executor) { java.lang.Thread.current_thread.name }) })).to start_with "pool-"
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
