# frozen_string_literal: true

RSpec.describe "a worker whose work is queued on a full pool" do
  let!(:pool) { new_pool(1) }
  let!(:log) { Queue.new }

  def never = JFuture::Promise.new.future
  def throttle_on(target, limit = 1) = Factory.create_throttled(name: new_name, on: target, limit: limit)
  def after_millis(delay, value) = JFuture.new(delay_millis: delay) { value }
  def java_thread = java.lang.Thread.current_thread

  # The ways to read a future such that the wait could end without it. `other` ends it, by failing if it must.
  indirect = {
    "a race" => proc { |work, other| await(JFuture.race(work, other)) },
    "an any" => proc { |work, other| await(JFuture.any(work, JFuture.recover(other) { :other })) },
    "an all" => proc { |work, other| JFuture.all(work, JFuture.race(other, work)).first },
    "a callback on a race" => proc { |work, other| await(JFuture.race(work, other).on_complete { |won| won }) },
    "a token" => proc { |work, other| await(JFuture.new(cancel_on: other) { work }) },
    "a scope around a token" => proc do |work, other|
      await(JFuture.new(cancel_on: other) { JFuture.scope { await(work) } })
    end
  }

  indirect.each do |way, read|
    it "is not stuck beneath the loser of #{way}" do
      two = new_pool(2)
      busy = new_gate
      on(two) { busy.pass }
      other = JFuture::Promise.new
      reader = on(two) do
        instance_exec(held(executor: two), other.future, &read)
      rescue IOError, JFuture::CancelledError
        :other
      end
      gate.arrival
      other.fail(IOError.new)
      busy.open
      expect(await(reader)).to eq :other
    end

    it "lets #{way} have its winner, away from the reader's locks" do
      lock = Mutex.new
      reader = on(pool) do
        lock.synchronize { instance_exec(on(pool) { [lock.owned?] }, never, &read) }
      end
      expect(await(reader)).to eq [false]
    end
  end

  {
    "a scope's deadline" => proc do |start|
      work = start.call
      JFuture.scope(deadline_millis: 200) { work + 1 }
    end,
    "the deadline of a scope's future" => proc do |start, two|
      work = start.call
      JFuture.scope(deadline_millis: 200) { on(two) { work + 1 } }
    end,
    "the work's own deadline" => proc { |start| start.call(deadline_millis: 200) + 1 },
    "a callback's timeout" => proc { |start| start.call(access_timeout_millis: 200).on_complete(&:succ) + 1 }
  }.each do |limit, read|
    it "keeps #{limit}" do
      two = new_pool(2)
      busy = new_gate
      on(two) { busy.pass }
      reader = on(two) { instance_exec(->(**options) { held(executor: two, **options) }, two, &read) }
      await(JFuture.new(delay_millis: 100) { busy.open })
      expect(error_of(reader)).to be_a TimeoutException
    end
  end

  it "raises no DeadlockError where there is no cycle" do
    db = new_pool(1)
    futures = {}
    futures[:user] = on(pool) { gate.pass || await(JFuture.race(on(db) { :row }, never)) }
    futures[:batch] = on(db) { gate.pass || await(futures[:summary]) }
    futures[:summary] = on(pool) { [await(futures[:user])] }
    2.times { gate.arrival }
    gate.open
    expect(await(JFuture.all(futures))).to eq(user: :row, batch: [:row], summary: [:row])
  end

  it "lets a race be won while its other input reads the reader" do
    actor = JFuture::Actor.new(->(&block) { block.call })
    reader = on(pool) { gate.pass || await(JFuture.race(on(pool) { reader + 1 }, on(pool) { 1 })) }
    gate.open
    expect(await(reader)).to eq 1
    expect(await(actor.call { await(JFuture.race(on(pool) { actor.call { 2 } + 1 }, on(pool) { 1 })) })).to eq 1
  end

  it "runs nothing on its stack for another block that it waits for" do
    other = new_pool(1)
    threads = on(pool) { [java_thread, await(on(other) { await(on(pool) { java_thread }) })] }
    expect(threads.uniq.size).to eq 2
  end

  it "runs neither a throttled block nor an actor's call itself" do
    actor = JFuture::Actor.new(-> { java_thread }, executor: pool)
    own, *others = await(on(pool) do
      calls = Array.new(2) { actor.call }
      [java_thread, await(calls.last), await(on(throttle_on(pool)) { java_thread }), await(calls.first)]
    end)
    expect(others).not_to include own
  end

  { "a pool" => proc { pool }, "a throttle" => proc { throttle_on(new_pool(3)) } }.each do |kind, make|
    it "goes on only when #{kind} has a place for it, also after Thread#raise" do
      lane = instance_exec(&make)
      reader = on(lane) do
        (log << Thread.current) && await(JFuture.race(on(lane) { gate.pass || (log << :loser_left) }, never))
      rescue IOError
        log << :reader_went_on
      end
      gate.arrival
      thread = log.pop.tap { |worker| worker.raise(IOError) }
      native = JRuby.reference(thread).native_thread
      wait_until { reader.is_done? || native.stack_trace.any? { |frame| frame.method_name == "takeBack" } }
      gate.open
      expect([log.pop, log.pop]).to eq %i[loser_left reader_went_on]
    end

    it "has no more of #{kind}'s blocks under way than it needs" do
      lane = instance_exec(&make)
      under_way = Occupancy.new(lane, 1)
      waiting = proc { after_millis(0.1, 1) + 0 }
      total = on(lane) { JFuture.all(Array.new(200) { under_way.future(&waiting) }).sum }
      expect([await(total), under_way.most]).to eq [200, 1]
    end
  end

  it "takes the next free place before work that is queued" do
    two = new_pool(2)
    busy = new_gate
    on(two) { busy.pass }
    token = JFuture::Promise.new
    on(two) { (log << java_thread) && await(JFuture.race(held(executor: two), token.future)) && (log << :reader) }
    gate.arrival
    on(two) { log << :queued }
    token.fulfill(1)
    reader = log.pop
    wait_until { reader.stack_trace.any? { |frame| frame.method_name == "parkThroughInterrupts" } }
    busy.open
    expect([log.pop, log.pop]).to eq %i[reader queued]
  end

  it "does not lend an actor's turn" do
    actor = JFuture::Actor.new(->(&block) { block.call }, executor: pool)
    actor.call { await(JFuture.race(held(executor: pool), never)) || (log << :first) }
    second = actor.call { log << :second }
    readers = [on(pool) { await(second) }, JFuture.new { await(second) }]
    gate.arrival
    gate.open
    await(JFuture.all(readers))
    expect([log.pop, log.pop]).to eq %i[first second]
  end

  it "lends along a chain of 1,000 waits, and beyond the spares that it may have" do
    depth = ->(levels) { levels.zero? ? 0 : JFuture.all(on(pool) { depth.call(levels - 1) }).first + 1 }
    expect(depth.call(1100)).to eq 1100
  end

  describe "has a spare" do
    def spare = await(on(pool) { JFuture.all(on(pool) { java_thread }).first })

    it "that is named after the pool, is not counted in its size, and ends when idle" do
      thread = spare.tap(&:join)
      expect([thread.name, pool.largest_pool_size]).to match [/\Aj_future-spec\d+-spare-1\z/, 1]
    end

    it "that the pool's termination waits for, and that shutdown_now reaches" do
      two = new_pool(2)
      busy = new_gate
      on(two) { busy.pass }
      token = JFuture::Promise.new
      reader = on(two) { await(JFuture.race(held(executor: two), token.future)) }
      gate.arrival
      two.shutdown
      busy.open
      token.fulfill(1)
      wait_until { reader.is_done? && two.pool_size.zero? }
      expect([two.terminated?, two.terminating?]).to eq [false, true]
      two.shutdown_now
      expect(two.await_termination(60, java.util.concurrent.TimeUnit::SECONDS)).to be true
    end
  end

  describe "and no thread can start" do
    def stingy_pool
      threads = [JFuture::DaemonThreadFactory.new]
      new_pool(1, thread_factory: proc { |work| threads.pop&.newThread(work) })
    end

    it "fails the work that it waits for" do
      single = stingy_pool
      expect(await(on(single) { error_of(on(single) { 1 }) }))
        .to be_a(Rejected).and have_attributes(message: /got no spare thread/)
    end

    it "does not hang between two pools" do
      pools = [stingy_pool, stingy_pool]
      futures = pools.zip(pools.rotate).map { |own, other| on(own) { gate.pass || (on(other) { 1 } + 1) } }
      2.times { gate.arrival }
      gate.open
      expect(await(JFuture.settled(futures)).map { |one| one.value || one.error.class })
        .to include(Rejected).and all(eq(2).or(eq(Rejected)))
    end
  end

  describe "of a foreign executor" do
    def foreign(size) = own(java.util.concurrent.Executors.new_fixed_thread_pool(size))
    def opaque(size) = java.util.concurrent.Executors.unconfigurable_executor_service(foreign(size))

    %i[foreign opaque].each do |kind|
      it "goes on without the loser of a race, if the executor has several threads (#{kind})" do
        executor = send(kind, 2)
        held(executor: executor)
        gate.arrival
        reader = on(executor) do
          loser = held(executor: executor)
          won = await(JFuture.race(loser, after_millis(100, :quick)))
          JFuture.scope(deadline_millis: 100) { loser + 1 }
        rescue TimeoutException
          [won, :timed_out]
        end
        expect(await(reader)).to eq %i[quick timed_out]
      end

      it "has a spare run the work when no thread can come free (#{kind})" do
        executor = send(kind, 1)
        lanes = [executor, throttle_on(executor)]
        names = lanes.product(lanes).flat_map do |outer, inner|
          await(on(outer) { JFuture.all(Array.new(20) { on(inner) { java_thread.name } }) + [] })
        end
        expect(names).to all(start_with("j_future-foreign-spare-")).and have_attributes(size: 80)
      end

      it "has a spare run the work when the other thread is busy for good (#{kind})" do
        executor = send(kind, 2)
        unread(held(executor: executor)) && gate.arrival
        expect(await(on(executor) { on(executor) { 1 } + 1 })).to eq 2
      end
    end

    it "leaves a race alone that will end by itself, on its only thread too" do
      web = foreign(1)
      db = foreign(1)
      futures = {}
      futures[:user] = on(web) { gate.pass || await(JFuture.race(on(db) { :row }, after_millis(100, :late))) }
      futures[:batch] = on(db) { gate.pass || await(futures[:summary]) }
      futures[:summary] = on(web) { [await(futures[:user])] }
      2.times { gate.arrival }
      gate.open
      expect(await(futures[:batch])).to eq [:late]
    end
  end
end
