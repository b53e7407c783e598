# frozen_string_literal: true

RSpec.describe "a future whose task a foreign executor drops" do
  jdk = java.util.concurrent

  # Its one thread is busy until the gate opens, and its queue has room for one task.
  define_method(:busy_pool) do |policy|
    pool = jdk.ThreadPoolExecutor.new(1, 1, 0, jdk.TimeUnit::SECONDS, jdk.ArrayBlockingQueue.new(1), policy.new)
    own(pool).tap { unread(on(pool) { gate.pass }) && gate.arrival }
  end

  def be_dropped = be_a(Rejected).and(have_attributes(message: /has dropped the block/))

  { DiscardPolicy: 1, DiscardOldestPolicy: 0 }.each do |policy, dropped|
    it "fails under the #{policy}" do
      pool = busy_pool(jdk.ThreadPoolExecutor.const_get(policy))
      futures = Array.new(2) { |n| on(pool) { n } }
      expect(error_of(futures[dropped])).to be_dropped
      expect(gate.open && await(futures[1 - dropped])).to eq 1 - dropped
    end
  end

  it "fails if the caller would have run it, but for a shutdown" do
    pool = busy_pool(jdk.ThreadPoolExecutor::CallerRunsPolicy)
    expect(Array.new(2) { on(pool) { Thread.current } }.last).to eq Thread.current
    pool.shutdown
    expect(error_of(on(pool) { 1 })).to be_dropped
  end

  it "fails when the executor has ended, though its list of tasks is kept" do
    pool = busy_pool(jdk.ThreadPoolExecutor::AbortPolicy)
    dropped = on(pool) { 1 }
    tasks = pool.shutdown_now.tap { gate.open }
    expect([error_of(dropped), tasks.size]).to match [be_dropped, 1]
  end

  it "fails on any other executor, once the garbage collector has found the task" do
    dropped = on(jdk.Executor.impl { nil }) { 1 }
    wait_until { java.lang.System.gc || dropped.is_done? }
    expect(error_of(dropped)).to be_dropped
  end

  it "does not fail while the executor keeps the task" do
    tasks = jdk.LinkedBlockingQueue.new
    future = on(jdk.Executor.impl { |_, task| tasks << task }) { 1 }
    java.lang.System.gc
    Thread.new { tasks.take.run }.join
    expect(await(future)).to eq 1
  end

  it "does not stop a periodic job" do
    pool = busy_pool(jdk.ThreadPoolExecutor::DiscardPolicy)
    on(pool) { :queued }
    reports, ticks = Array.new(2) { Queue.new }
    JFuture.on_unhandled_error { reports << _1 if _1.is_a?(Rejected) }
    job = JFuture.every(interval_millis: 1, executor: pool) { ticks << :tick }
    expect([reports.pop, gate.open && ticks.pop]).to match [be_dropped, :tick]
  ensure
    JFuture.cancel(job)
    JFuture.on_unhandled_error { nil }
  end
end
