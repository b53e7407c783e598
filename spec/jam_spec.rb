# frozen_string_literal: true

RSpec.describe "two full lanes that wait for each other" do
  let!(:db) { new_pool(1) }
  let!(:lock) { Mutex.new }
  let!(:threads) { Queue.new }

  def parked?(thread) = JRuby.reference(thread).native_thread.stack_trace.any? { |at| at.method_name == "lendAndPark" }

  def let_both_wait(futures)
    readers = Array.new(2) { gate.arrival }
    gate.open
    wait_until { readers.all? { |thread| parked?(thread) } || futures.any?(&:is_done?) }
  end

  # A `web` block holds the lock and reads what the given block makes of a `db` job. The `db` block reads a second
  # `web` block, which wants that lock. Gives both futures, once both blocks have lent their place.
  def jam(web, &wait)
    futures = [on(web) { lock.synchronize { gate.pass || await(wait.call(on(db) { :row })) } },
               on(db) { gate.pass || await(on(web) { lock.synchronize { :second } }) }]
    let_both_wait(futures)
    futures
  end

  { "a pool" => proc { new_pool(1) },
    "a throttle" => proc { Factory.create_throttled(name: new_name, on: new_pool(3), limit: 1) } }.each do |kind, make|
    it "keep the place in #{kind} for a reader whose race a delay will end" do
      futures = jam(instance_exec(&make)) { |job| JFuture.race(job, JFuture.new(delay_millis: 300) { :late }) }
      expect(await(JFuture.all(futures))).to eq %i[late second]
    end

    it "keep the place in #{kind} for a reader whose race a running block will end" do
      slow = new_gate
      futures = jam(instance_exec(&make)) { |job| JFuture.race(job, JFuture.new { slow.pass(:late) }) }
      slow.open
      expect(await(JFuture.all(futures))).to eq %i[late second]
    end
  end

  describe "get moving once the last way out has closed:" do
    let!(:web) { new_pool(1) }
    let!(:slow) { new_gate }

    def crossed(&wait)
      futures = [on(web) { gate.pass || await(wait.call(on(db) { :row })) },
                 on(db) { gate.pass || await(on(web) { :second }) }]
      let_both_wait(futures)
      expect(futures.map(&:is_done?)).to eq [false, false]
      slow.open
      await(JFuture.all(futures))
    end

    def never = JFuture::Promise.new.future

    {
      "an input of any fails" => proc { |job| JFuture.any(job, JFuture.new { slow.pass || raise(IOError) }) },
      "a block waits for a promise" => proc { |job| JFuture.race(job, on(new_pool) { slow.pass || await(never) }) },
      "a block returns a promise" => proc { |job| JFuture.race(job, JFuture.new { slow.pass || never }) },
      "a callback is queued behind them" => proc do |job|
        JFuture.race(job, JFuture.new { slow.pass }.on_complete(executor: db) { :row })
      end
    }.each do |closing, wait|
      it(closing) { expect(crossed { |job| instance_exec(job, &wait) }).to eq %i[row second] }
    end
  end

  it "get moving if one is a foreign executor, and a race's way out is queued behind spares that wait" do
    foreign = own(java.util.concurrent.Executors.new_fixed_thread_pool(1))
    racing = proc { await(JFuture.race(*Array.new(2) { on(db) { await(on(foreign) { :row }) } }, on(db) { :row })) }
    expect(await(on(foreign) { await(on(db, &racing)) })).to eq :row
  end

  describe "by way of an actor" do
    def actor_on(pool) = JFuture::Actor.new(->(&block) { block.call }, executor: pool)

    it "lend the places of all who wait behind a call to the futures that it reads" do
      web = new_pool(3)
      actor = actor_on(new_pool(2))
      together = java.util.concurrent.CyclicBarrier.new(3)
      first = actor.call { gate.pass || JFuture.all(Array.new(3) { on(web) { together.await } }).sort }
      readers = Array.new(3) { |n| on(web) { (threads << Thread.current) && await(actor.call { n }) } }
      3.times { threads.pop.then { |thread| wait_until { parked?(thread) } } }
      gate.open
      expect(await(JFuture.all(first, *readers))).to eq [[0, 1, 2], 0, 1, 2]
    end

    it "lend through a second actor, and to a call that runs on its caller's thread" do
      web = new_pool(1)
      inner = actor_on(java.util.concurrent.Executor.impl { |_, task| task.run })
      outer = actor_on(new_pool(2))
      caller = Thread.new { await(inner.call { gate.pass || await(on(web) { :needed }) }) }
      gate.arrival
      outer.call { await(inner.call { 1 }) }
      reader = on(web) { (threads << Thread.current) && await(outer.call { 2 }) }
      threads.pop.then { |thread| wait_until { parked?(thread) } }
      gate.open
      expect([caller.value, await(reader)]).to eq [:needed, 2]
    end

    it "get moving when the call waits for a third lane, which waits for the callers' lane" do
      web = new_pool(1)
      actor = actor_on(new_pool(2))
      futures = [actor.call { gate.pass || await(on(db) { :row }) },
                 on(db) { gate.pass || await(on(web) { :page }) },
                 on(web) { gate.pass || await(actor.call { :call }) }]
      3.times { gate.arrival }
      gate.open
      expect(await(JFuture.all(futures))).to eq %i[row page call]
    end

    it "lend nothing to a later call for a reader whose own call is over" do
      web = new_pool(1)
      actor = actor_on(new_pool(2))
      slow = new_gate
      actor.call { gate.pass }
      own = actor.call { :own }
      later = actor.call { (threads << Thread.current) && await(on(web) { lock.synchronize { :later } }) }
      reader = on(web) do
        threads << Thread.current
        lock.synchronize { await(JFuture.all(own, JFuture.new { slow.pass(:slow) })) }
      end
      [gate, slow].each do |next_gate|
        threads.pop.then { |thread| wait_until { parked?(thread) } }
        next_gate.open
      end
      expect(await(JFuture.all(reader, later))).to eq [%i[own slow], :later]
    end
  end
end
