# frozen_string_literal: true

RSpec.describe "overload" do
  let!(:name) { new_name }

  def state(future) = JFuture.outcome(future).state
  def throttle(**options) = Factory.create_throttled(name: name, on: new_pool(4), **options)
  def occupy(lane) = [held(:held, executor: lane), gate.arrival].first

  # How many more futures the lane takes.
  def room_in(lane)
    (0..).find do
      on(lane) { nil }
      false
    rescue Rejected
      true
    end
  end

  describe "fallback_policy: :fail" do
    let!(:pool) { new_pool(1, name: name, queue_size: 1, fallback_policy: :fail) }
    let!(:accepted) { [occupy(pool), on(pool) { :queued }] }

    it "gives a future that has failed with the refusal, and never runs its block" do
      runs = Queue.new
      refused = on(pool) { runs << 1 }
      expect(state(refused)).to eq :failed
      expect(error_of(refused)).to be_an_instance_of(Rejected).and have_attributes(message: /#{name} is full/)
      expect(await(JFuture.recover(refused, Rejected) { :fallback })).to eq :fallback
      gate.open
      expect([await(JFuture.all(accepted)), runs.size]).to eq [%i[held queued], 0]
      expect(Factory.stats(name)).to include(active: 0, queued: 0, completed: 2, rejected: 1)
    end

    it "does not let retrying come in beyond the limit" do
      expect(JFuture.outcome(JFuture.retrying(executor: pool, backoff_millis: 0) { 1 }).error).to be_a Rejected
    end

    it "lets a scope recover the refusal, and raises one that it leaves unread" do
      expect(JFuture.scope { JFuture.recover(on(pool) { 1 }) { :fallback } }).to eq :fallback
      expect { JFuture.scope { unread(on(pool) { 1 }) } }.to raise_error(Rejected)
    end

    it "still raises for a plain Runnable, and once the pool is shut down" do
      expect { pool.execute { nil } }.to raise_error(Rejected, /is full/)
      pool.shutdown
      expect { on(pool) { 1 } }.to raise_error(Rejected, /shut down/)
    end
  end

  describe "a throttle's queue_size:" do
    { "a limit" => { limit: 1 }, "a rate" => { per_second: 1e-4 },
      "both" => { limit: 1, per_second: 1e6 } }.each do |kind, limits|
      [0, 3].each do |size|
        it "lets #{size} wait, with #{kind}" do
          lane = throttle(queue_size: size, **limits)
          occupy(lane)
          expect(room_in(lane)).to eq size
          expect { lane.execute { nil } }.to raise_error(Rejected, /#{name} is full .*queue_size: #{size}\)/)
          expect(Factory.stats(name)).to include(active: 1, queued: size, rejected: 2)
        end
      end

      it "fails the future under :fail, and gives a cancelled block's place to the next, with #{kind}" do
        lane = throttle(queue_size: "1", fallback_policy: :fail, **limits)
        occupy(lane)
        waiting, refused = Array.new(2) { on(lane) { 1 } }
        JFuture.cancel(waiting)
        expect([error_of(refused).class, state(on(lane) { 1 })]).to eq [Rejected, :pending]
      end

      it "refuses a blocked creator when it is shut down, with #{kind}" do
        lane = throttle(queue_size: 1, fallback_policy: :block, **limits)
        occupy(lane)
        on(lane) { 1 }
        creator = quiet_thread { on(lane) { 2 } }.tap { |thread| wait_until_blocked(thread) }
        Factory.shutdown(name, timeout_millis: 0)
        expect { creator.join }.to raise_error(Rejected, /shut down/)
      end
    end

    it "does not count the blocks that run side by side at a rate" do
      lane = throttle(per_second: 1e9, queue_size: 0)
      3.times { occupy(lane) }
      expect(Factory.stats(name)).to include(active: 3, rejected: 0)
    end

    it "has no bound by default, and never refuses a callback or a map" do
      open = throttle(limit: 1, queue_size: nil, fallback_policy: :fail).tap { |lane| occupy(lane) }
      full = throttle(limit: 1, queue_size: 0).tap { |lane| occupy(lane) }
      futures = Array.new(5_000) { on(open) { 1 } }
      futures << settled(1).on_complete(executor: full) { 1 } << JFuture.map(1..3, executor: full) { 1 }
      gate.open
      expect(await(JFuture.all(futures)).flatten.sum).to eq 5_004
    end

    it "runs the block on its creator under :caller_runs" do
      lane = throttle(limit: 1, queue_size: 0, fallback_policy: :caller_runs).tap { |made| occupy(made) }
      expect(await(on(lane) { Thread.current })).to be Thread.current
    end

    [{ limit: 1 }, { per_second: 2_000 }].product([0, 2]).each do |limits, size|
      it "lets blocked creators in, with #{limits} and a queue of #{size}" do
        lane = throttle(queue_size: size, fallback_policy: :block, **limits)
        creators = Array.new(8) { Thread.new { Array.new(20) { |n| on(lane) { n } }.sum } }
        expect([creators.map(&:value), Factory.stats(name)[:rejected]]).to eq [[190] * 8, 0]
      end
    end

    it "never blocks its own threads, or those of the pool beneath" do
      pool = new_pool(1)
      lane = Factory.create_throttled(name: name, on: pool, limit: 1, queue_size: 0, fallback_policy: :block)
      sums = [pool, lane].map { |outer| await(on(outer) { Array.new(5) { |n| on(lane) { n } }.sum }) }
      expect(sums).to eq [10, 10]
    end

    it "is checked, as the policy is" do
      expect { throttle(limit: 1, queue_size: -1) }.to raise_error(ArgumentError, /queue_size must be/)
      expect { throttle(limit: 1, fallback_policy: :drop) }.to raise_error(ArgumentError, /must be :fail, :abort/)
    end
  end

  describe "a batch" do
    lanes = { "pool" => proc { new_pool(4, queue_size: 10) },
              "throttle" => proc { throttle(limit: 4, queue_size: 10) } }
    lanes.to_a.product([1, 4, 30]).each do |(kind, make), count|
      it "leaves half of a #{kind}'s queue to other work, beside #{count} maps" do
        lane = instance_exec(&make)
        maps = Array.new(count) { JFuture.map(1..50, executor: lane, concurrency: 50) { |n| gate.pass(n) } }
        expect(room_in(lane)).to eq 5
        gate.open
        expect(maps.map(&:sum)).to eq [1275] * count
      end
    end

    it "leaves as much beside streams, and the whole queue once they are over" do
      pool = new_pool(1, name: name, queue_size: 10)
      stream = JFuture.stream(1..20, executor: pool, concurrency: 20) { gate.pass(1) }
      streams = Array.new(4) { Thread.new { stream.sum } }
      streams.each { |thread| wait_until_blocked(thread) }
      expect(room_in(pool)).to be >= 5
      gate.open
      expect([streams.sum(&:value), await(on(pool) { 1 })]).to eq [80, 1]
      last = new_gate
      on(pool) { last.pass }
      expect(room_in(pool)).to eq 10
    end
  end

  describe "map" do
    let!(:pool) { new_pool(2, name: name) }
    let!(:log) { Queue.new }

    it "fails at its deadline, and starts no further item" do
      map = JFuture.map(1..9, executor: pool, deadline_millis: 50) { |n| (log << n) && gate.pass }
      expect(error_of(map)).to be_a(TimeoutException).and have_attributes(message: /50 ms passed for JFuture.map/)
      gate.open
      expect([Factory.shutdown(name), Array.new(log.size) { log.pop } - [1, 2]]).to eq [true, []]
    end

    it "counts the time in which it reads its input, and stops reading then" do
      slow = Enumerator.new { |items| loop { items << 1 } }
      last_is_slow = Enumerator.new { |items| (items << 1) && error_of(held(access_timeout_millis: 40)) }
      maps = [slow, last_is_slow, held([1])].map { |items| JFuture.map(items, deadline_millis: 20) { log << 1 } }
      expect([maps.map { error_of(_1) }, log.size]).to match [all(have_attributes(message: /20 ms passed/)), 0]
    end

    it "stops reading its input at its token, and otherwise reads it as without one" do
      token = JFuture::Promise.new
      endless = (1..).lazy.map { |n| n == 3 && token.fulfill(true) }
      expect(state(JFuture.map(endless, cancel_on: token) { 1 })).to eq :cancelled
      expect(await(JFuture.map({ a: 1 }, deadline_millis: 3_600_000) { |key, value| [value, key] })).to eq [[1, :a]]
    end

    it "ends at its token, and interrupts its items if they ask for that" do
      token = JFuture::Promise.new
      map = JFuture.map(1..9, executor: pool, cancel_on: token, interruptible: true) do |n|
        gate.pass
      rescue JFuture::CancelledError
        log << n
      end
      2.times { gate.arrival }
      token.fulfill(true)
      expect([state(map), [log.pop, log.pop].sort]).to eq [:cancelled, [1, 2]]
    end

    it "starts nothing if it is over already, and gives its values if it is in time" do
      endings = [{ deadline_millis: 0 }, { cancel_on: settled(1) }]
      over = endings.map { |early| JFuture.map([1], **early) { log << 1 } }
      in_time = JFuture.map(1..3, deadline_millis: 3_600_000, cancel_on: JFuture::Promise.new) { |n| n }
      expect([over.map { |map| state(map) }, await(in_time), log.size]).to eq [%i[failed cancelled], [1, 2, 3], 0]
    end

    it "does not run on an item's thread what the item reads, since the map may end first" do
      single = new_pool(1)
      map = JFuture.map([1], executor: single, cancel_on: JFuture::Promise.new) do
        await(on(single) { Thread.current }).equal?(Thread.current)
      end
      expect(await(map)).to eq [false]
    end

    it "checks these options before it reads its items" do
      items = Enumerator.new { raise "read" }
      [{ deadline_millis: -1 }, { cancel_on: 1 }].each do |bad|
        expect { JFuture.map(items, **bad) { 1 } }.to raise_error(ArgumentError, /#{bad.keys.first} must be/)
      end
      expect { JFuture.map([1], interruptible: 1) { 1 } }.to raise_error(ArgumentError, /interruptible must be/)
    end
  end

  describe "retrying(if:)" do
    let!(:asked) { Queue.new }

    def retrying(**options, &block) = JFuture.retrying(attempts: 4, backoff_millis: 0, **options, &block)

    it "goes on while the answer is truthy, and then fails with that very error" do
      errors = %w[busy busy broken].map { |message| IOError.new(message) }
      future = retrying(if: ->(error) { (asked << error) && error.message[/busy/] }) { |n| raise errors[n - 1] }
      expect([error_of(future), Array.new(asked.size) { asked.pop }]).to match [be(errors.last), errors]
    end

    it "is asked only after on:, and not after the last attempt" do
      always = ->(error) { asked << error }
      expect([error_of(retrying(on: IOError, if: always) { raise KeyError }).class, asked.size]).to eq [KeyError, 0]
      expect([error_of(retrying(if: always) { |n| raise n.to_s }).message, asked.size]).to eq ["4", 3]
    end

    it "sees its creator's context, also for the deadline of a future that the block returned" do
      local = JFuture::Local.new
      future = local.bind(:mine) do
        retrying(if: ->(error) { asked << [local.value, error.class] }) { |n| n == 2 ? :ok : held(deadline_millis: 20) }
      end
      expect([await(future), asked.pop]).to eq [:ok, [:mine, TimeoutException]]
    end

    it "takes a future's value for the answer" do
      expect(error_of(retrying(if: ->(_) { JFuture.new { false } }) { |n| raise n.to_s }).message).to eq "1"
    end

    it "fails with the condition's own error, whose cause is the attempt's" do
      error = error_of(retrying(if: ->(_) { raise KeyError }) { raise IOError })
      expect([error.class, error.cause.class]).to eq [KeyError, IOError]
    end

    it "starts no attempt after a cancellation that comes while it is asked" do
      future = retrying(executor: new_pool(1, name: name), if: ->(_) { gate.pass(true) }) do |n|
        asked << n
        JFuture.new(executor: name) { raise IOError }
      end
      gate.arrival
      JFuture.cancel(future)
      gate.open
      expect([Factory.shutdown(name), asked.size]).to eq [true, 1]
    end

    it "takes nil for none, and refuses what cannot be called" do
      expect(await(retrying(if: nil) { |n| n == 2 ? :ok : raise })).to eq :ok
      expect { retrying(if: true) { 1 } }.to raise_error(ArgumentError, /if must be something that responds to call/)
    end
  end

  describe "every(run_deadline_millis:)" do
    it "cancels and reports a slow run, and starts the next only when that has left" do
      result = in_runtime(<<~RUBY)
        reports, log, gate = Array.new(3) { Queue.new }
        JFuture.on_unhandled_error { |error| reports << error }
        job = JFuture.every(interval_millis: 1, run_deadline_millis: 200) do
          log << :began
          gate.pop
          log << [:left, JFuture.cancelled?]
        end
        puts reports.pop.message[/.* passed for the block/]
        JFuture.await(JFuture.new(delay_millis: 50) { nil })
        gate.close
        p Array.new(3) { log.pop }, JFuture.cancel(job)
      RUBY
      expect(result.out).to eq "the deadline of 200 ms passed for the block\n[:began, [:left, true], :began]\ntrue\n"
    end

    it "frees an interruptible run, and one that has returned a future" do
      runs = Queue.new
      options = { interval_millis: 1, run_deadline_millis: 20, executor: new_pool(1) }
      [proc { sleep }, proc { JFuture::Promise.new.future }].each_with_index do |work, n|
        job = JFuture.every(interruptible: true, **options) { (runs << n) && work.call }
        wait_until { runs.pop == n }
        expect([runs.pop, runs.pop, JFuture.cancel(job)]).to eq [n, n, true]
      end
    end

    it "does not count the time that a run is queued" do
      pool = new_pool(1).tap { |made| occupy(made) }
      runs = Queue.new
      job = JFuture.every(interval_millis: 3_600_000, run_deadline_millis: 10, executor: pool) { runs << :ran }
      await(JFuture.new(delay_millis: 50) { gate.open })
      expect([runs.pop, JFuture.cancel(job)]).to eq [:ran, true]
    end

    it "must be above 0" do
      expect { JFuture.every(interval_millis: 1, run_deadline_millis: 0) { nil } }
        .to raise_error(ArgumentError, /run_deadline_millis must be a number of milliseconds above 0/)
    end
  end
end
