# frozen_string_literal: true

# The timing itself is tested in JUnit, on a clock that stands still.
RSpec.describe "a throttle with per_second:" do
  let!(:name) { new_name }
  let!(:pool) { new_pool(1) }

  def paced(per_second = 500, on: pool, **options) = Factory.create_throttled(name: name, on:, per_second:, **options)
  def now = java.lang.System.nano_time / 1e6

  # However late each start is, the last can be no earlier than this.
  def expect_pace(starts, millis: 10)
    before = now
    yield
    expect(now - before).to be >= (starts - 1) * millis
  end

  it "starts work in order, and holds no thread for what waits" do
    slow = paced("0.0001")
    first, second = Array.new(2) { |n| on(slow) { n } }
    expect([await(first), await(on(pool) { :free }), second.is_done?]).to eq [0, :free, false]
    expect(Factory.stats(name)).to include(active: 0, queued: 1, completed: 1)
    expect([Factory.shutdown(name, timeout_millis: 0), error_of(second).class]).to eq [false, JFuture::CancelledError]
  end

  [nil, 2].each do |limit|
    it "is drained with the pool beneath it, with a limit of #{limit.inspect}" do
      beneath = new_name
      between = Factory.create_throttled(name: new_name, limit: 2, on: new_pool(2, name: beneath))
      throttle = paced(50, on: between, limit: limit)
      futures = Array.new(5) { |n| on(throttle) { n } }
      expect([Factory.shutdown(beneath, timeout_millis: 60_000), futures.map(&:is_done?)]).to eq [true, [true] * 5]
      expect(futures.sum).to eq 10
    end
  end

  it "has its waiting work cancelled when the pool beneath it does not drain in time" do
    beneath = new_name
    slow = paced(1e-4, on: new_pool(1, name: beneath))
    first, *rest = Array.new(3) { |n| on(slow) { n } }
    expect([await(first), Factory.shutdown(beneath, timeout_millis: 10)]).to eq [0, false]
    expect(rest.map { |future| error_of(future) }).to all(be_a(JFuture::CancelledError))
  end

  it "counts from when a block's hooks let it begin" do
    result = in_runtime(<<~RUBY)
      gate = Queue.new
      JFuture.propagate(:stall, capture: -> {}) { |_, task| gate.pop || task.call }
      paced = JFuture::ExecutorFactory.create_throttled(name: :paced, per_second: 100)
      above = JFuture::ExecutorFactory.create_throttled(name: :above, limit: 6, on: paced)
      futures = [paced, above].cycle.first(6).map { |lane| JFuture.new(executor: lane) { java.lang.System.nano_time } }
      JFuture.await(futures.first, timeout_millis: 200) rescue nil
      opened = java.lang.System.nano_time
      gate.close
      p JFuture.all(futures).sort.each_with_index.all? { |start, earlier| start - opened >= earlier * 10e6 }
    RUBY
    expect(result.out).to eq "true\n"
  end

  it "lets runs overlap, up to its limit if it has one" do
    [[nil, 4], [2, 2]].each do |limit, overlap|
      throttle = paced(on: new_pool(4), limit: limit)
      own_gate = new_gate
      futures = Array.new(6) { on(throttle) { own_gate.pass(1) } }
      overlap.times { own_gate.arrival }
      await(JFuture.new(delay_millis: 20) { nil })
      expect(Factory.stats(name)).to include(active: overlap, queued: 6 - overlap)
      own_gate.open
      expect(JFuture.all(futures).sum).to eq 6
    end
  end

  {
    "itself" => -> { paced(100) },
    "itself, with a limit of one" => -> { paced(100, limit: 1) },
    "a throttle on it" => -> { Factory.create_throttled(name: new_name, limit: 1, on: paced(100)) },
    "itself, on a foreign thread" => -> { paced(100, on: own(java.util.concurrent.Executors.new_fixed_thread_pool(1))) }
  }.each do |place, make|
    it "neither hangs nor hurries a block that waits for later ones on #{place}" do
      throttle = instance_exec(&make)
      nest = ->(depth) { on(throttle) { depth.zero? ? 0 : nest.call(depth - 1) + 1 } }
      expect_pace(5) { expect(await(nest.call(4))).to eq 4 }
      expect_pace(5) { expect(await(on(throttle) { JFuture.map(1..4, executor: throttle, &:itself).sum })).to eq 10 }
    end
  end

  it "paces callbacks, periodic jobs and plain Runnables" do
    throttle = paced(100)
    runs = Queue.new
    expect_pace(6) do
      2.times { throttle.execute { runs << 1 } }
      settled(1).on_complete(executor: throttle) { runs << 1 }
      job = JFuture.every(interval_millis: 0.01, executor: throttle) { runs << 1 }
      6.times { runs.pop }
      expect(JFuture.cancel(job)).to be true
    end
  end

  it "drains at its own pace, and fails what waits when its pool has gone" do
    futures = paced.then { |throttle| Array.new(5) { on(throttle) { on(throttle) { 1 } + 1 } } }
    expect([Factory.shutdown(name, timeout_millis: 600_000), JFuture.all(futures).sum]).to eq [true, 10]
    stranded = paced.then { |throttle| Array.new(3) { held(executor: throttle) } }
    gate.arrival
    pool.shutdown_now
    expect(stranded.map { |future| error_of(future) }).to all(be_a(JFuture::CancelledError).or(be_a(Rejected)))
  end

  it "refuses bad input" do
    [0, -1, "fast", Float::NAN].each do |bad|
      expect { paced(bad) }.to raise_error(ArgumentError, /per_second .* above 0/)
    end
    expect { paced(nil) }.to raise_error(ArgumentError, "missing option limit: or per_second:")
    expect { paced(limit: 0) }.to raise_error(ArgumentError, /limit must be/)
  end
end
