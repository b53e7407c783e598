# frozen_string_literal: true

RSpec.describe "a worker that waits for work in another queue" do
  let!(:pool) { new_pool(1) }

  def throttle_on(target) = Factory.create_throttled(name: new_name, on: target, limit: 1)
  def actor_on(target) = JFuture::Actor.new(->(&block) { block.call }, executor: target)

  it "passes over a throttled block that is ahead, and that reads the worker's own future" do
    [throttle_on(pool), throttle_on(throttle_on(pool))].each do |throttle|
      handover = Queue.new
      reader = on(pool) { handover.pop + 1 }
      ahead = on(throttle) { reader + 1 }
      handover << on(throttle) { 1 }
      expect(await(JFuture.all(reader, ahead))).to eq [2, 3]
    end
  end

  it "runs an actor's calls up to the one that it waits for, and no later one" do
    [actor_on(pool), actor_on(throttle_on(pool))].each do |actor|
      handover = Queue.new
      promise = JFuture::Promise.new
      order = Queue.new
      reader = on(pool) { (order << Thread.current) && (handover.pop + 1) }
      waiter = order.pop
      actor.call { order << :earlier }
      awaited = actor.call { (order << :awaited) && promise.future }
      later = actor.call { reader + 1 }
      handover << awaited
      expect(order.pop).to eq :earlier
      order.pop
      wait_until_blocked(waiter)
      promise.fulfill(1)
      expect(await(JFuture.all(reader, later))).to eq [2, 3]
    end
  end

  it "runs the calls that an actor's termination waits for" do
    actor = actor_on(throttle_on(pool))
    ended = on(pool) do
      calls = Array.new(3) { |n| actor.call { n } }
      await(JFuture::Actor.stop(actor))
      calls.map(&:is_done?)
    end
    expect(await(ended)).to eq [true] * 3
  end

  it "runs nothing for the block ahead of it, while its pool has a worker that will come free" do
    throttle = throttle_on(new_pool(1))
    shared = new_pool(2)
    held(executor: shared)
    busy_worker = gate.arrival
    threads = Queue.new
    handover = Queue.new
    reader = on(shared) { (threads << Thread.current) && (handover.pop + 1) }
    waiter = threads.pop
    ahead = on(throttle) { (threads << Thread.current) && await(on(shared) { Thread.current }) }
    wait_until_blocked(threads.pop)
    handover << on(throttle) { 1 }
    wait_until { handover.empty? && waiter.status == "sleep" }
    gate.open
    expect(await(JFuture.all(reader, ahead))).to eq [2, busy_worker]
  end

  describe "whose every place is held by a block that waits for this worker's queue" do
    places = {
      "a pool" => proc { new_pool(1).then { |other| ->(&block) { on(other, &block) } } },
      "a throttle" => proc { throttle_on(new_pool(3)).then { |other| ->(&block) { on(other, &block) } } },
      "an actor" => proc { actor_on(new_pool(3)) },
      "a foreign executor" => proc do
        executor = own(java.util.concurrent.Executors.new_single_thread_executor)
        ->(&block) { on(executor, &block) }
      end
    }

    # Each takes its place, and only then reads new work in the next one's queue.
    def ring(starters)
      futures = starters.zip(starters.rotate).map { |own, other| own.call { gate.pass || (other.call { 1 } + 1) } }
      starters.each { gate.arrival }
      gate.open
      await(JFuture.all(futures))
    end

    places.each do |kind, make|
      it "gets a pool and #{kind} moving again" do
        expect(ring([instance_exec(&places["a pool"]), instance_exec(&make)])).to eq [2, 2]
      end
    end

    { "two throttles" => ["a throttle"] * 2, "a ring of five pools" => ["a pool"] * 5 }.each do |what, kinds|
      it "gets #{what} moving again" do
        expect(ring(kinds.map { |kind| instance_exec(&places[kind]) })).to all(eq(2))
      end
    end

    it "keeps two busy pools moving, within their sizes" do
      pools = [new_pool(4), new_pool(4)]
      futures = Array.new(100) { |n| on(pools[n % 2]) { gate.pass || (on(pools[1 - (n % 2)]) { n } + 1) } }
      gate.open
      expect([futures.sum, pools.map(&:largest_pool_size)]).to eq [5050, [4, 4]]
    end

    it "raises DeadlockError if the only work that it can run reads the worker's own future" do
      actor = actor_on(new_pool(1))
      reader = on(pool) { gate.pass || actor.call { 1 }.size }
      call = actor.call { gate.pass || on(pool) { reader.size }.size }
      2.times { gate.arrival }
      gate.open
      expect(error_of(call)).to be_a JFuture::DeadlockError
    end
  end
end
