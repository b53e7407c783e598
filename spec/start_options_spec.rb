# frozen_string_literal: true

RSpec.describe "when a future starts and ends" do
  let!(:pool) { new_pool(1) }
  let!(:seen) { Queue.new }

  def thread_name = java.lang.Thread.current_thread.name

  describe "delay_millis" do
    it "holds no thread until then" do
      JFuture.cancel(JFuture.new(executor: pool, delay_millis: 3_600_000) { 1 })
      expect(pool.task_count).to eq 0
      start = java.lang.System.nano_time
      expect(JFuture.new(executor: pool, delay_millis: 20) { java.lang.System.nano_time } - start).to be >= 20e6
    end

    it "is not lost to a full queue" do
      full = new_pool(1, queue_size: 0)
      held(executor: full)
      delayed = JFuture.new(executor: full, delay_millis: 1) { :ran }
      wait_until { full.queue.size == 1 }
      gate.open
      expect(await(delayed)).to eq :ran
    end
  end

  describe "the timer" do
    it "goes on after a task is refused" do
      broken = java.util.concurrent.Executor.impl { raise IOError }
      refused = [pool.tap(&:shutdown), broken].map { |executor| JFuture.new(executor: executor, delay_millis: 1) { 1 } }
      expect(refused.map { |future| error_of(future).class }).to eq [Rejected, IOError]
      expect(await(JFuture.new(delay_millis: 1) { :next })).to eq :next
    end

    it "runs no user code, and is not held up by any" do
      direct = java.util.concurrent.Executor.impl { |_, task| task.run }
      stall = proc { (seen << thread_name) && gate.pass }
      token = JFuture::Promise.new
      expiring = JFuture.new(lazy: true, deadline_millis: 200, cancel_on: token) { gate.pass }
      JFuture.new(executor: direct, delay_millis: 1, &stall)
      JFuture.new(executor: new_pool(thread_factory: proc { stall.call }), delay_millis: 1) { 1 }
      Thread.new { expiring.on_complete(executor: direct, &stall) }
      Thread.new { JFuture.to_completable(expiring).when_complete(&stall) }
      expect(Array.new(4) { seen.pop }).not_to include(/timer/)
      expect(await(JFuture.new(delay_millis: 1) { :on_time })).to eq :on_time
    end
  end

  describe "lazy" do
    def lazy = JFuture.new(executor: pool, lazy: true) { seen << 1 }

    it "is not started by is_done? or outcome" do
      future = lazy
      expect([future.is_done?, JFuture.outcome(future).state, pool.task_count]).to eq [false, :pending, 0]
    end

    it "starts once, when first read or consumed" do
      future = lazy
      Array.new(4) { Thread.new { await(future) } }.each(&:join)
      expect(seen.size).to eq 1
      lazy.on_complete { 1 }
      JFuture.all(lazy)
      JFuture.to_completable(lazy)
      JFuture.new { lazy }
      expect(Array.new(5) { seen.pop }).to all(eq(1))
    end

    it "is run by the worker that waits for it" do
      expect(await(JFuture.new(executor: pool) { lazy.size })).to eq 1
    end
  end

  describe "deadline_millis" do
    it "fails the future, and the running block sees that it is cancelled" do
      future = JFuture.new(executor: pool, deadline_millis: 200) { gate.pass || (seen << JFuture.cancelled?) }
      expect(error_of(future)).to be_a(TimeoutException).and have_attributes(message: /deadline of 200 ms.*#{__FILE__}/)
      expect(JFuture.outcome(future).state).to eq :failed
      gate.open
      await(JFuture.new(executor: pool) { 1 })
      expect(Array.new(seen.size) { seen.pop }).to all(be(true))
    end

    it "counts from creation, so queued work never starts" do
      held(executor: pool)
      futures = [0, 5].map { |millis| JFuture.new(executor: pool, deadline_millis: millis) { seen << 1 } }
      expect(futures.map { |future| error_of(future) }).to all(be_a(TimeoutException))
      gate.open
      await(JFuture.new(executor: pool) { 1 })
      expect(seen).to be_empty
    end

    it "interrupts an interruptible block" do
      future = JFuture.new(executor: pool, deadline_millis: 50, interruptible: true) { sleep }
      expect(error_of(future)).to be_a TimeoutException
      expect(await(JFuture.new(executor: pool) { :free })).to eq :free
    end

    it "does not keep a settled future alive for an hour" do
      reference = elsewhere { weak(await(JFuture.new(executor: pool, deadline_millis: 3_600_000) { Object.new })) }
      expect(collected?(reference)).to be true
    end
  end

  describe "cancel_on" do
    it "cancels every future that shares a token, however that settles" do
      tokens = Array.new(2) { JFuture::Promise.new }
      futures = [held(cancel_on: tokens[0].future), held(cancel_on: tokens[0]), held(cancel_on: JFuture.race(tokens))]
      futures << held(cancel_on: tokens[1].future)
      tokens[0].fulfill(:stop)
      expect(futures.map { |future| JFuture.outcome(future).state }).to eq %i[cancelled cancelled cancelled pending]
      tokens[1].fail(IOError)
      expect(error_of(futures.last)).to be_a JFuture::CancelledError
    end

    it "never starts work whose token has settled" do
      expect(error_of(JFuture.new(executor: pool, cancel_on: settled(1)) { 1 })).to be_a JFuture::CancelledError
      expect(pool.task_count).to eq 0
    end

    it "leaves nothing on a token that lasts" do
      token = JFuture::Promise.new
      reference = elsewhere { weak(await(JFuture.new(executor: pool, cancel_on: token) { Object.new })) }
      expect([collected?(reference), token.future.is_done?]).to eq [true, false]
    end
  end

  { delay_millis: -1, deadline_millis: "soon", lazy: 1, cancel_on: true, interruptible: "yes" }.each do |option, bad|
    it "refuses #{option}: #{bad}" do
      expect { JFuture.new(option => bad) { 1 } }.to raise_error(ArgumentError, /#{option} must be .*, not "?#{bad}/)
    end
  end
end
