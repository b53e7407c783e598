# frozen_string_literal: true

RSpec.describe "combinators" do
  let(:error) { IOError.new("broken") }

  def promises(count) = Array.new(count) { JFuture::Promise.new }
  def failed(reason = error) = JFuture::Promise.new.tap { |promise| promise.fail(reason) }.future
  def never = JFuture::Promise.new.future

  describe "all" do
    it "gives values in input order, in the shape of its inputs, plain values included" do
      slow = held(1)
      results = [JFuture.all(slow, settled(2), 3), JFuture.all([slow, 2]), JFuture.all(x: slow, "y" => 2)]
      expect(results.map(&:is_done?)).to all(be(false))
      gate.open
      expect(results.map { |result| await(result) }).to eq [[1, 2, 3], [1, 2], { x: 1, "y" => 2 }]
      expect(await(results.first)).to all(satisfy { |value| Integer === value })
    end

    it "takes a sole future for one input, without waiting for it" do
      result = JFuture.all(held([1, 2]))
      gate.open
      expect(await(result)).to eq [[1, 2]]
    end

    it "gives [] for nothing" do
      expect([JFuture.all, JFuture.all([]), JFuture.settled, JFuture.all({})].map do |f|
               await(f)
             end).to eq [[], [], [], {}]
    end

    it "fails as soon as one input fails, and cancels none" do
      slow = held(1)
      expect(error_of(JFuture.all(slow, JFuture.new { raise error }))).to be error
      gate.open
      expect(await(slow)).to eq 1
    end

    it "takes 100,000 inputs, and can be nested as deep" do
      inputs = promises(100_000)
      wide = JFuture.all(inputs.map(&:future))
      deep = 100_000.times.inject(inputs.last.future) { |inner, _| JFuture.race(inner) }
      inputs.each_with_index { |promise, n| promise.fulfill(n) }
      expect([await(wide) == [*0...100_000], await(deep)]).to eq [true, 99_999]
    end

    it "is bounded by an input's access timeout" do
      expect(error_of(JFuture.all(held(access_timeout_millis: 1)))).to be_a TimeoutException
    end
  end

  describe "any" do
    it "gives the first success" do
      expect(await(JFuture.any(failed, never, JFuture.new { :ok }))).to eq :ok
    end

    it "fails with every error, in input order" do
      first, second = promises(2)
      result = JFuture.any([first.future, second.future])
      second.fail(error)
      first.fail(other = java.io.IOException.new)
      expect(error_of(result)).to be_a(JFuture::AggregateError).and have_attributes(errors: [other, error])
    end
  end

  describe "race" do
    it "gives the first to settle, either way" do
      expect(await(JFuture.race(never, JFuture.new { 1 }))).to eq 1
      expect(error_of(JFuture.race(never, failed))).to be error
      expect(await(JFuture.race(never, :plain))).to eq :plain
    end

    it "is not kept alive by an input that never ends", :scale do
      endless = [never, held(access_timeout_millis: 3_600_000)]
      reference = elsewhere do
        winner = JFuture::Promise.new
        JFuture.race(*endless, winner.future)
        weak(Object.new.tap { |value| winner.fulfill(value) })
      end
      expect(collected?(reference)).to be true
      before = heap_bytes
      100_000.times { JFuture.race(*endless, 1) }
      expect([heap_bytes - before < 1_000_000, endless.map(&:is_done?)]).to eq [true, [false, false]]
    end

    it "does not keep its losers alive" do
      loser = nil
      result = elsewhere do
        value = Object.new
        loser = weak(value)
        JFuture.race(:first, settled(value))
      end
      expect([collected?(loser), await(result)]).to eq [true, :first]
    end
  end

  it "refuses any and race of nothing" do
    expect { JFuture.any }.to raise_error(ArgumentError, /JFuture.any needs at least one/)
    expect { JFuture.race([]) }.to raise_error(ArgumentError, /JFuture.race needs at least one/)
  end

  it "gives outcomes from settled, and never fails" do
    JFuture.cancel(cancelled = never)
    outcomes = await(JFuture.settled(JFuture.new { 1 }, failed, cancelled, 4))
    expect(outcomes.map { |outcome| [outcome.state, outcome.value, outcome.error] })
      .to match [[:fulfilled, 1, nil], [:failed, nil, error], [:cancelled, nil, be_a(JFuture::CancelledError)],
                 [:fulfilled, 4, nil]]
  end

  it "gives an outcome without waiting, which matches patterns" do
    expect(JFuture.outcome(held).inspect).to eq "#<JFuture::Outcome state=:pending, value=nil, error=nil>"
    JFuture.outcome(failed) => { state: :failed, error: found }
    expect(found).to be error
  end

  describe "on_success and recover" do
    it "runs on_success for a value, and passes a failure through" do
      expect(await(JFuture.on_success(settled(nil)) { |value| value ? 1 : 2 })).to eq 2
      expect(error_of(JFuture.on_success(failed) { raise "ran" })).to be error
    end

    it "passes a failure through 100,000 links, even on a pool that is shut down" do
      head = JFuture::Promise.new
      pool = new_pool.tap(&:shutdown)
      tail = 100_000.times.inject(head.future) { |link, _| JFuture.on_success(link, executor: pool) { 1 } }
      head.fail(error)
      expect(error_of(tail)).to be error
    end

    it "recovers from the classes given, and passes the rest through" do
      expect(await(JFuture.recover(failed, KeyError, IOError, executor: new_pool) { |found| found })).to be error
      expect(error_of(JFuture.recover(failed, KeyError) { 1 })).to be error
      expect(await(JFuture.recover(settled(1)) { 2 })).to eq 1
    end

    it "recovers by default from what a bare rescue would" do
      expect(await(JFuture.recover(held(access_timeout_millis: 1), &:class))).to be TimeoutException
      [NotImplementedError.new, java.lang.OutOfMemoryError.new].each do |fatal|
        expect(error_of(JFuture.recover(failed(fatal)) { 1 })).to eq fatal
        expect(await(JFuture.recover(failed(fatal), Exception) { 1 })).to eq 1
      end
    end

    it "refuses bad input" do
      expect { JFuture.recover(never, String) { 1 } }.to raise_error(ArgumentError, /exception class, not String/)
      expect { JFuture.recover(never) }.to raise_error(ArgumentError, /needs a block/)
      expect { JFuture.on_success(never, pool: 1) { 1 } }.to raise_error(ArgumentError, /unknown option :pool/)
    end
  end

  describe "read by a worker" do
    let!(:pool) { new_pool(1) }

    def on_pool(&block) = JFuture.new(executor: pool, &block)

    it "does not starve a pool of one thread" do
      result = on_pool do
        [await(JFuture.all(Array.new(10_000) { on_pool { 1 } })).sum,
         await(JFuture.any(on_pool { raise error }, on_pool { 2 })),
         await(JFuture.settled(JFuture.race(on_pool { 3 }))).first.value]
      end
      expect(await(result)).to eq [10_000, 2, 3]
    end

    it "does not run the losers of a race that is over" do
      result = on_pool { await(JFuture.race(on_pool { 1 }, held(executor: pool)).on_complete(executor: pool) { 2 }) }
      expect(await(result)).to eq 2
    end

    it "leaves the inputs of a race to other workers while there are any" do
      wide = new_pool(3)
      result = JFuture.new(executor: wide) do
        await(JFuture.race(held(executor: wide), JFuture.new(executor: wide) { :quick }))
      end
      expect(await(result)).to eq :quick
    end

    it "raises DeadlockError for a cycle through all" do
      future = on_pool { gate.pass || await(JFuture.all(future, 1)) }
      gate.open
      expect(error_of(future)).to be_a JFuture::DeadlockError
    end

    it "raises DeadlockError for a cycle through any only once no other input can succeed" do
      results = %i[fulfill fail].map do |verb|
        other = JFuture::Promise.new
        own = JFuture::Promise.new
        worker = Queue.new
        future = on_pool { (worker << Thread.current) && await(JFuture.any(own, other)) }
        own.fulfill(future)
        wait_until_blocked(worker.pop)
        other.public_send(verb, error)
        await(JFuture.settled(future)).first
      end
      expect(results.map(&:state)).to eq %i[fulfilled failed]
      expect(results.last.error).to be_a JFuture::DeadlockError
    end
  end

  it "reports a failure that all did not pass on, and none that any, settled or recover took" do
    result = in_runtime(<<~RUBY)
      $kept = %w[first second any settled recovered].map { |text| JFuture::Promise.new.tap { _1.fail(IOError.new(text)) } }
      JFuture.all($kept[0], $kept[1]).size rescue nil
      JFuture.await(JFuture.all(JFuture.any($kept[2], 1), JFuture.settled($kept[3]), JFuture.recover($kept[4]) { 1 }))
    RUBY
    expect(result.err.scan(/nothing read it: (\w+)/).flatten).to eq %w[second]
  end
end
