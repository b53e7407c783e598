# frozen_string_literal: true

RSpec.describe JFuture::ExecutorFactory do
  let(:millis) { java.util.concurrent.TimeUnit::MILLISECONDS }

  def create(**options) = own(Factory.create(name: new_name, **options))
  def sizes(pool) = [pool.core_pool_size, pool.maximum_pool_size]
  def worker_of(executor) = await(JFuture.new(executor: executor) { java.lang.Thread.current_thread })

  it "creates a ThreadPoolExecutor with the documented defaults" do
    pool = create
    expect(pool).to be_a java.util.concurrent.ThreadPoolExecutor
    expect([*sizes(pool), pool.get_keep_alive_time(millis), pool.queue.remaining_capacity]).to eq [20, 20, 120_000, 10]
  end

  it "finds a pool by Symbol or String, and nil for an unknown name" do
    pool = create(name: "größe")
    expect([Factory.get_executor(:größe), Factory.get_executor("größe")]).to all(equal(pool))
    expect(Factory.get_executor(:unknown)).to be_nil
    expect([:größe, "größe", pool].map { |executor| worker_of(executor).name }).to all(start_with("j_future-größe-"))
  end

  it "takes any Java Executor" do
    expect(worker_of(java.util.concurrent.ForkJoinPool.common_pool)).to be_a java.util.concurrent.ForkJoinWorkerThread
  end

  it "has a default pool without any create" do
    pool = Factory.get_executor
    expect([*sizes(pool), pool.queue.remaining_capacity]).to eq [20, 20, 1_000_000]
  end

  it "supports submit and the JDK's monitoring" do
    pool = create(max_pool_size: 1)
    expect(pool.submit(java.util.concurrent.Callable.impl { 7 }).get).to eq 7
    wait_until { pool.completed_task_count == 1 }
    3.times { held(executor: pool) }
    gate.arrival
    expect([pool.active_count, pool.queue.size, pool.queue.to_a.size, pool.task_count]).to eq [1, 2, 2, 4]
    pool.shutdown
    gate.open
    expect([pool.await_termination(60_000, millis), pool.completed_task_count]).to eq [true, 4]
  end

  it "grows to max_pool_size before it queues, then queues, then refuses" do
    pool = create(name: :limits, core_pool_size: 1, max_pool_size: 3, queue_size: 2)
    3.times { held(executor: pool) }
    3.times { gate.arrival }
    expect([pool.pool_size, pool.queue.size]).to eq [3, 0]
    2.times { held(executor: pool) }
    expect { held(executor: pool) }.to raise_error(Rejected, "pool limits is full (max_pool_size: 3, queue_size: 2)")
  end

  it "has no queue with queue_size: 0, yet room as soon as a result can be read" do
    pool = create(max_pool_size: 1, queue_size: 0)
    expect(Array.new(5000) { |n| await(JFuture.new(executor: pool) { n }) }.last).to eq 4999
    held(executor: pool)
    expect { held(executor: pool) }.to raise_error(Rejected)
  end

  it "lets threads above the core size end, and grows again" do
    pool = create(core_pool_size: 0, max_pool_size: 2, keep_alive_millis: 0)
    expect(Array.new(500) { |n| await(JFuture.new(executor: pool) { n }) }.last).to eq 499
    wait_until { pool.pool_size.zero? }
    2.times { held(executor: pool) }
    expect(Array.new(2) { gate.arrival }.uniq.size).to eq 2
  end

  it "lets the other size give way, and takes numeric Strings" do
    expect(sizes(create(max_pool_size: 5))).to eq [5, 5]
    expect(sizes(create(max_pool_size: 50))).to eq [20, 50]
    expect(sizes(create(core_pool_size: 5))).to eq [5, 20]
    expect(sizes(create(core_pool_size: "50", queue_size: "0", keep_alive_millis: "1.5"))).to eq [50, 50]
  end

  it "replaces a used name; the old pool finishes its work, stays usable, and lets its idle threads end" do
    old = create(name: :replaced, max_pool_size: 1)
    futures = [held(1, executor: :replaced), held(2, executor: :replaced)]
    replacement = create(name: :replaced)
    expect(Factory.get_executor(:replaced)).to equal replacement
    gate.open
    expect(futures.sum).to eq 3
    wait_until { old.pool_size.zero? }
    expect(await(JFuture.new(executor: old) { 4 })).to eq 4
  end

  it "names its daemon threads after the pool, also with an explicit DaemonThreadFactory" do
    [{}, { thread_factory: JFuture::DaemonThreadFactory.new }].each do |options|
      expect(worker_of(create(name: :named, **options))).to have_attributes(name: "j_future-named-1", daemon?: true)
    end
  end

  it "uses a thread factory of the user's" do
    subclass = Class.new(JFuture::DaemonThreadFactory) do
      define_method(:newThread) { |work| super(work).tap { |thread| thread.name = "custom" } }
    end
    expect(worker_of(create(thread_factory: subclass.new)).name).to eq "custom"
    from_java = java.util.concurrent.Executors.default_thread_factory
    expect(worker_of(create(thread_factory: from_java)).name).to start_with "pool-"
  end

  it "raises, and keeps no slot, when the thread factory fails" do
    expect { held(executor: create(thread_factory: proc {})) }.to raise_error(Rejected, /got no thread/)
    pool = create(max_pool_size: 1, queue_size: 0, thread_factory: proc { raise IOError })
    2.times { expect { held(executor: pool) }.to raise_error(IOError) }
  end

  it "honours a JDK rejection handler" do
    pool = create(max_pool_size: 1, queue_size: 0)
    pool.rejected_execution_handler = java.util.concurrent.ThreadPoolExecutor::CallerRunsPolicy.new
    held(executor: pool)
    expect(await(JFuture.new(executor: pool) { Thread.current })).to be Thread.current
  end

  it "refuses new work after shutdown" do
    pool = create(name: :closed)
    pool.shutdown
    expect { held(executor: pool) }.to raise_error(Rejected, "pool closed is shut down")
  end

  describe "shutdown_now" do
    it "settles every queued and running future, and fires each callback once" do
      pool = create(max_pool_size: 3)
      stubborn = java.util.concurrent.Semaphore.new(0)
      futures = [held(executor: pool), JFuture.new(executor: pool) { stubborn.acquire_uninterruptibly }]
      wait_until { stubborn.has_queued_threads }
      futures << JFuture.new(executor: pool) { JFuture.new(executor: pool) { gate.pass }.size }
      2.times { gate.arrival }
      futures += Array.new(5) { held(executor: pool) }
      fired = Queue.new
      callbacks = futures.each_with_index.map { |future, n| future.on_complete { fired << n } }
      same_pool = futures.first.on_complete(executor: pool) { fired << :never }

      expect(pool.shutdown_now.size).to eq 5
      expect(futures.map(&:is_done?)).to all(be(true))
      expect(futures.map { |future| error_of(future) }).to all(be_a(JFuture::CancelledError))
      callbacks.each { |callback| await(callback) }
      expect([Array.new(fired.size) { fired.pop }.sort, error_of(same_pool)]).to match [[*0..7], be_a(Rejected)]
      stubborn.release
    end

    it "cancels a future whose thread is still starting, and never runs it" do
      start = java.util.concurrent.Semaphore.new(0)
      slow = ->(work) { java.lang.Thread.new { [start.acquire_uninterruptibly, work.run] } }
      pool = create(thread_factory: slow)
      ran = Queue.new
      future = on(pool) { ran << true }
      pool.shutdown_now
      start.release
      expect(error_of(future)).to be_a JFuture::CancelledError
      expect([pool.await_termination(20_000, millis), ran.size]).to eq [true, 0]
    end

    it "ends blocks that sleep or wait" do
      pool = create
      workers = Queue.new
      waits = [-> { sleep }, -> { sleep 1000 }, -> { Queue.new.pop }, -> { java.lang.Thread.sleep(1_000_000) }]
      waits.each { |wait| JFuture.new(executor: pool) { (workers << java.lang.Thread.current_thread) && wait.call } }
      Array.new(4) { workers.pop }.each { |thread| wait_until { thread.state.to_s.end_with?("WAITING") } }
      pool.shutdown_now
      expect(pool.await_termination(20_000, millis)).to be true
    end
  end

  {
    { size: 1 } => /unknown option :size/,
    { max_pool_size: 0 } => /max_pool_size must be a number of at least 1, not 0/,
    { core_pool_size: -1 } => /core_pool_size.*not -1/,
    { queue_size: -1 } => /queue_size.*not -1/,
    { queue_size: "ten" } => /queue_size.*not "ten"/,
    { max_pool_size: nil } => /max_pool_size.*not nil/,
    { keep_alive_millis: "" } => /keep_alive_millis.*not ""/,
    { core_pool_size: 3, max_pool_size: 2 } => /core_pool_size \(3\) must not be above max_pool_size \(2\)/,
    { name: 1 } => /name must be a Symbol or a String/,
    { thread_factory: "daemon" } => /thread_factory must be/
  }.each do |options, message|
    it "refuses #{options}, and keeps the pool that has the name" do
      kept = create(name: :kept)
      expect { Factory.create(name: :kept, **options) }.to raise_error(ArgumentError, message)
      expect(Factory.get_executor(:kept)).to equal kept
    end
  end
end
