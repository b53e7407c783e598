# frozen_string_literal: true

require "j_future/testing"

# The timing itself is tested in JUnit, on a clock that stands still.
RSpec.describe "JFuture.every" do
  let(:hour) { 3_600_000 }
  let!(:runs) { Queue.new }
  let!(:name) { new_name }
  let!(:pool) { new_pool(2, name: name) }

  def every(millis = 1, **options, &block) = JFuture.every(interval_millis: millis, executor: pool, **options, &block)
  def state(future) = JFuture.outcome(future).state

  it "runs in its creator's context until it is cancelled, and holds no thread in between" do
    local = JFuture::Local.new
    jobs = Array.new(5) { every(hour) { nil } } << local.bind(:mine) { every { runs << local.value } }
    expect([Array.new(3) { runs.pop }, await(on(pool) { :free })]).to eq [[:mine] * 3, :free]
    expect(jobs.map { |job| [state(job), JFuture.cancel(job), state(job)] }).to all(eq([:pending, true, :cancelled]))
    expect { await(every(hour, delay_millis: hour) { nil }, timeout_millis: 0) }
      .to raise_error(TimeoutException, /the periodic job at #{__FILE__}:#{__LINE__ - 1} on pool #{name}/)
  end

  it "waits for a future that its block returns before it runs again" do
    every { JFuture::Promise.new.tap { |promise| runs << promise }.future }
    first = runs.pop
    await(JFuture.new(delay_millis: 20) { nil })
    expect(runs).to be_empty
    expect([first.fulfill(1), runs.pop]).to match [true, be_a(JFuture::Promise)]
  end

  it "ends at its token, and cancels the run that is under way" do
    token = JFuture::Promise.new
    job = every(cancel_on: token, interruptible: true) do
      gate.pass
    rescue JFuture::CancelledError
      runs << JFuture.cancelled?
    end
    gate.arrival
    token.fulfill(true)
    expect([state(job), runs.pop]).to eq [:cancelled, true]
  end

  it "goes on while the pool's only worker waits for it" do
    single = new_pool(1)
    token = JFuture::Promise.new
    count_to_three = proc { (runs << 1).size > 2 && token.fulfill(1) }
    reader = on(single) { error_of(every(executor: single, cancel_on: token, &count_to_three)) }
    expect(await(JFuture.all(reader)).first).to be_a JFuture::CancelledError
  end

  it "is not refused by a full pool, and never runs on its creator" do
    full = new_pool(1, queue_size: 0, fallback_policy: :caller_runs)
    held(executor: full)
    every(hour, executor: full) { runs << Thread.current }
    worker = gate.arrival
    gate.open
    expect(runs.pop).to be worker
  end

  it "reports each error at once, goes on, and lets the runtime end" do
    result = in_runtime(<<~RUBY)
      errors, count = Queue.new, 0
      JFuture.on_unhandled_error { |error| errors << error.message }
      JFuture.every(interval_millis: 1) do
        raise "run \#{count}" if (count += 1) < 3
        JFuture.new { raise "returned" } if count == 3
      end
      JFuture.every(interval_millis: 0.001) { nil }
      print Array.new(3) { errors.pop }.join(", ")
    RUBY
    expect(result).to have_attributes(out: "run 1, run 2, returned", err: "")
  end

  it "runs once in inline mode, whatever its delay" do
    job = JFuture::Testing.inline! { every(delay_millis: hour) { runs << Thread.current } }
    expect([runs.size, runs.pop, JFuture.cancel(job)]).to eq [1, Thread.current, true]
  end

  it "keeps nothing of past runs, nor of a job that has ended", :scale do
    token = JFuture::Promise.new
    count = java.util.concurrent.atomic.AtomicLong.new
    Array.new(1_000) { every(cancel_on: token) { count.increment_and_get } }
    sizes = [10_000, 60_000].map { |mark| wait_until { count.get > mark } || heap_bytes }
    expect(sizes.last - sizes.first).to be < 1_000_000
    ended = elsewhere do
      captured = Object.new
      JFuture.cancel(every(hour, delay_millis: hour) { captured }) && weak(captured)
    end
    expect(collected?(ended)).to be true
  end

  it "refuses bad input" do
    expect { JFuture.every { 1 } }.to raise_error(ArgumentError, /missing option interval_millis/)
    [0, -1, nil, "soon"].each do |bad|
      expect { every(bad) { 1 } }.to raise_error(ArgumentError, /interval_millis .* above 0/)
    end
    expect { every }.to raise_error(ArgumentError, /needs a block/)
    expect { every(lazy: true) { 1 } }.to raise_error(ArgumentError, /unknown option :lazy/)
  end

  describe "when its pool is shut down" do
    it "ends at once, and the drain finishes only the runs that have begun" do
      begun = Array.new(2) { every(interruptible: true) { gate.pass || (runs << JFuture.cancelled?) } }
      2.times { gate.arrival }
      jobs = [*begun, every { runs << :queued }, every(hour, delay_millis: hour) { runs << :delayed }]
      drain = Thread.new { Factory.shutdown(name, timeout_millis: hour) }
      expect(jobs.map { |job| error_of(job).message }).to all(eq("cancelled: its pool was shut down"))
      gate.open
      expect([drain.value, Array.new(runs.size) { runs.pop }]).to eq [true, [false, false]]
      expect { every { 1 } }.to raise_error(Rejected, /is shut down/)
    end

    %i[shutdown shutdown_now].each do |ending|
      it "ends at the pool's own #{ending}, also behind a throttle" do
        throttle = Factory.create_throttled(name: new_name, limit: 1, on: pool)
        jobs = [pool, throttle].map { |executor| every(hour, executor: executor, delay_millis: hour) { nil } }
        pool.public_send(ending)
        expect(jobs.map { |job| state(job) }).to eq %i[cancelled cancelled]
      end
    end

    it "ends at its next tick on a foreign executor" do
      foreign = own(java.util.concurrent.Executors.new_single_thread_executor)
      job = every(executor: foreign) { runs << 1 }
      2.times { runs.pop }
      foreign.shutdown
      expect(error_of(job)).to be_a JFuture::CancelledError
    end
  end

  describe "in a scope" do
    it "runs until the other work is over, and has left by the scope's end" do
      job = nil
      busy = false
      JFuture.scope do
        job = every { (busy = true) && (runs << 1) && sleep(0.001) && (busy = false) }
        JFuture.new { 5.times { runs.pop } }.on_complete { gate.open }
        nil
      end
      expect([state(job), busy, gate.pass(:open)]).to eq [:cancelled, false, :open]
    end

    it "is cancelled even though its runs always leave work behind" do
      token = JFuture::Promise.new
      JFuture.scope do
        job = every { [JFuture.new(cancel_on: token, delay_millis: hour) { nil }, runs << 1] }
        job.on_complete { token.fulfill(true) }
        3.times { runs.pop }
      end
      expect(token.future.is_done?).to be true
    end

    {
      "returns it" => -> { every { nil } },
      "returns a combinator of it" => -> { JFuture.all(every { nil }, 1) },
      "has a future that returns it" => -> { JFuture.new(delay_millis: 1) { every { nil } } }
    }.each do |shape, block|
      it "does not hang a scope that #{shape}" do
        expect { JFuture.scope { instance_exec(&block) } }.to raise_error(JFuture::CancelledError)
      end
    end

    it "leaves a job from outside alone" do
      outer = every(hour) { nil }
      JFuture.scope { [every(hour) { nil }, JFuture.race(outer, JFuture.new(delay_millis: 1) { 1 })].last }
      expect(state(outer)).to be :pending
    end
  end
end
