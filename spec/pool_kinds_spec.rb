# frozen_string_literal: true

require "concurrent"

RSpec.describe "more kinds of pool" do
  let!(:name) { new_name }

  def stats = Factory.stats(name)

  describe "fallback_policy" do
    def full_pool(policy) = new_pool(1, name: name, queue_size: 0, fallback_policy: policy).tap { held(executor: name) }

    it ":caller_runs runs the block on its creator, and raises only on read" do
      full_pool(:caller_runs)
      failing = on(name) { raise IOError }
      expect([await(on(name) { Thread.current }), error_of(failing)]).to match [Thread.current, be_a(IOError)]
    end

    it ":caller_runs leaves the creator open to Timeout.timeout and Thread#kill" do
      full_pool(:caller_runs)
      expect { Timeout.timeout(0.02) { on(name) { sleep } && sleep } }.to raise_error(Timeout::Error)
      inside = new_gate
      creator = Thread.new { on(name) { inside.pass } && sleep }
      expect(inside.arrival.kill.join).to be creator
    end

    it ":block waits for room" do
      full_pool(:block)
      creators = Array.new(3) { |n| Thread.new { await(on(name) { n }) }.tap { |thread| wait_until_blocked(thread) } }
      expect(stats).to include(active: 1, queued: 0)
      gate.open
      expect(creators.map(&:value)).to eq [0, 1, 2]
    end

    it ":block obeys Timeout.timeout, and gives up when the pool shuts down" do
      pool = full_pool(:block)
      expect { Timeout.timeout(0.01) { on(name) { 1 } } }.to raise_error(Timeout::Error)
      creator = quiet_thread { on(name) { 1 } }
      wait_until_blocked(creator)
      pool.shutdown
      expect { creator.join }.to raise_error(Rejected, /shut down/)
    end

    it ":block does not deadlock on the pool's own worker" do
      new_pool(1, name: name, queue_size: 0, fallback_policy: :block)
      expect(await(on(name) { Array.new(5) { |n| on(name) { n } }.sum })).to eq 10
    end

    it "refuses an unknown policy" do
      expect { new_pool(fallback_policy: :drop) }.to raise_error(ArgumentError, /:abort, :caller_runs or :block/)
    end
  end

  it "create_cached goes from zero threads and back" do
    own(Factory.create_cached(name: name, max_pool_size: 30, keep_alive_millis: 1))
    expect(stats[:pool_size]).to eq 0
    30.times { held(executor: name) }
    expect { held(executor: name) }.to raise_error(Rejected)
    gate.open
    wait_until { stats[:pool_size].zero? }
    expect(stats).to eq(pool_size: 0, largest_pool_size: 30, active: 0, queued: 0, completed: 30, rejected: 1)
    expect(own(Factory.create_cached(name: name)).maximum_pool_size).to eq 10_000
    expect { Factory.create_cached }.to raise_error(ArgumentError, /missing option name/)
  end

  if java.lang.Runtime.version.feature >= 21
    describe "create_virtual" do
      before { own(Factory.create_virtual(name: name)) }

      it "gives each task a virtual thread, which can be interrupted" do
        threads = Array.new(200) { await(on(name) { java.lang.Thread.current_thread }) }
        expect([threads.uniq.size, threads.all?(&:virtual?)]).to eq [200, true]
        sleeper = JFuture.new(executor: name, interruptible: true) { gate.pass }
        gate.arrival
        JFuture.cancel(sleeper)
        wait_until { stats[:active].zero? }
      end

      it "does not interrupt Java I/O, though it parks there" do
        pipe = java.nio.channels.Pipe.open
        read = Queue.new
        reader = JFuture.new(executor: name, interruptible: true) do
          read << java.lang.Thread.current_thread
          read << pipe.source.read(java.nio.ByteBuffer.allocate(1))
        rescue StandardError => e
          read << e
        end
        thread = read.pop
        wait_until { thread.stack_trace.any? { |frame| frame.class_name == "sun.nio.ch.Poller" } }
        JFuture.cancel(reader)
        await(JFuture.new(delay_millis: 100) { pipe.sink.write(java.nio.ByteBuffer.allocate(1)) })
        expect(read.pop).to eq 1
      ensure
        [pipe.source, pipe.sink].each(&:close)
      end

      it "has 100,000 sleeping futures in flight, and leaves no threads or memory behind" do
        platform = java.lang.management.ManagementFactory.thread_mx_bean
        before = [heap_bytes, Thread.list.size, platform.thread_count]
        asleep = java.util.concurrent.CountDownLatch.new(100_000)
        total = elsewhere do
          Array.new(100_000) do
            on(name) do
              asleep.count_down || asleep.await || (sleep(0.01) + 1)
            end
          end.size
        end
        wait_until { stats[:pool_size].zero? && Thread.list.size <= before[1] }
        expect([total, stats.slice(:largest_pool_size, :completed).values]).to eq [100_000, [100_000, 100_000]]
        expect(platform.thread_count - before[2]).to be < 20
        expect(heap_bytes - before[0]).to be < 16_000_000
      end
    end
  else
    it "create_virtual says what it needs" do
      expect { Factory.create_virtual(name: name) }.to raise_error(NotImplementedError, /needs Java 21/)
    end
  end

  describe "create_throttled" do
    let!(:pool) { new_pool(6) }

    it "runs at most limit at once, in order, while the rest hold no thread" do
      throttle = Factory.create_throttled(name: name, on: pool, limit: 2)
      futures = Array.new(100) { |n| held(n, executor: n.odd? ? name : throttle) }
      2.times { gate.arrival }
      expect([stats.slice(:active, :queued).values, pool.pool_size]).to eq [[2, 98], 2]
      gate.open
      expect([futures.sum, stats[:largest_pool_size], stats[:completed]]).to eq [4950, 2, 100]
    end

    it "keeps order with a limit of one, and skips cancelled work" do
      Factory.create_throttled(name: name, on: pool, limit: 1)
      order = []
      held(executor: name)
      futures = Array.new(300) { |n| on(name) { order << n } }
      futures.each_slice(2) { |even, _| JFuture.cancel(even) }
      gate.open
      expect(await(futures.last)).to eq (1..299).step(2).to_a
    end

    it "is not starved by nested reads, from inside it or from its pool" do
      single = new_pool(1)
      Factory.create_throttled(name: name, on: single, limit: 1)
      expect(await(on(name) { on(name) { on(single) { 1 } + 1 } + 1 })).to eq 3
      expect(await(on(single) { Array.new(200) { on(name) { 1 } }.sum })).to eq 200
    end

    it "fails what waits when the pool beneath is stopped" do
      Factory.create_throttled(name: name, on: pool, limit: 1)
      futures = Array.new(3) { held(executor: name) }
      gate.arrival
      pool.shutdown_now
      expect(futures.map { |future| error_of(future) }).to all(be_a(JFuture::CancelledError))
      expect(error_of(on(name) { 1 })).to be_a Rejected
    end

    it "refuses bad input" do
      expect { Factory.create_throttled(name: name) }.to raise_error(ArgumentError, /missing option limit/)
      expect { Factory.create_throttled(name: name, limit: 1, on: :nope) }.to raise_error(ArgumentError, /unknown pool/)
    end
  end

  describe "register" do
    it "takes a Java executor" do
      executor = own(java.util.concurrent.Executors.new_fixed_thread_pool(1))
      Factory.register(name, executor)
      expect([Factory.get_executor(name).equal?(executor), await(on(name) { on(name) { 1 } + 1 })]).to eq [true, 2]
      expect(stats).to include(pool_size: 1, completed: 2)
    end

    it "takes a concurrent-ruby executor" do
      executor = Concurrent::ThreadPoolExecutor.new(min_threads: 1, max_threads: 1, max_queue: 1)
      Factory.register(name, executor)
      futures = Array.new(2) { held(1, executor: name) }
      expect { on(name) { 1 } }.to raise_error(Rejected)
      gate.open
      expect([futures.sum, stats[:rejected], Factory.shutdown(name), executor.running?]).to eq [2, 1, true, false]
    end

    it "refuses one that would drop tasks in silence" do
      discarding = Concurrent::ThreadPoolExecutor.new(fallback_policy: :discard)
      expect { Factory.register(name, discarding) }.to raise_error(ArgumentError, /:discard/)
    end

    it "refuses anything else" do
      expect { Factory.register(name, Object.new) }.to raise_error(ArgumentError, /executor must be/)
      expect { Factory.stats(:nope) }.to raise_error(ArgumentError, /unknown pool/)
    end
  end

  describe "shutdown" do
    {
      "a pool" => proc { new_pool(1, name: name) },
      "a throttled pool" => proc { Factory.create_throttled(name: name, limit: 1) },
      "a registered executor" => proc {
                                   Factory.register(name,
                                                    own(java.util.concurrent.Executors.new_single_thread_executor))
                                 }
    }.each do |kind, make|
      it "drains #{kind}, with the work that its work starts" do
        instance_exec(&make)
        futures = [on(name) { gate.pass || (on(name) { 1 } + 1) }, on(name) { 3 }]
        closer = Thread.new { Factory.shutdown(name, timeout_millis: 60_000) }
        wait_until_blocked(closer)
        expect { on(name) { 1 } }.to raise_error(Rejected, /shut down/)
        gate.open
        expect([closer.value, futures.sum]).to eq [true, 5]
      end

      it "cancels what #{kind} has not finished in time" do
        instance_exec(&make)
        futures = Array.new(3) { held(executor: name) }
        gate.arrival
        expect(Factory.shutdown(name, timeout_millis: 5)).to be false
        expect(futures.map { |future| JFuture.outcome(future).state }).to all(eq(:cancelled))
        expect(error_of(settled(1).on_complete(executor: name) { 1 })).to be_a Rejected
      end
    end

    it "drains all pools together, so that callbacks can cross between them" do
      result = in_runtime(<<~RUBY)
        pools = %i[a b].each { |name| JFuture::ExecutorFactory.create(name: name) }.cycle
        tail = 500.times.inject(JFuture.new { 0 }) { |link, _| link.on_complete(executor: pools.next) { |n| n + 1 } }
        p JFuture::ExecutorFactory.shutdown_all(timeout_millis: 60_000), JFuture.outcome(tail).value
        p %i[a b default].map { |name| JFuture::ExecutorFactory.get_executor(name).shutdown? }
      RUBY
      expect(result.out).to eq "true\n500\n[true, true, true]\n"
    end
  end
end
