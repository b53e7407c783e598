# frozen_string_literal: true

RSpec.describe "on_complete" do
  it "returns a future of the block's result, run once on its executor" do
    runs = Queue.new
    new_pool(1, name: :callbacks)
    callback = held(2).on_complete(executor: :callbacks) do |n|
      (runs << java.lang.Thread.current_thread.name) && (n * 2)
    end
    gate.open
    expect([await(callback), runs.pop, runs.size]).to eq [4, "j_future-callbacks-1", 0]
  end

  it "gives the real value" do
    expect(await(settled(nil).on_complete { |value| value ? :truthy : :falsy })).to eq :falsy
    expect(await(settled("a").on_complete { |value| String === value })).to be true
  end

  it "gives a failed future that raises when touched" do
    error = IOError.new
    failing = JFuture.new { raise error }
    handled = failing.on_complete do |value|
      value.size
    rescue IOError => e
      [JFuture === value, value.is_done?, e]
    end
    expect(await(handled)).to eq [true, true, error]
    expect(error_of(failing.on_complete(&:size))).to be error
  end

  it "holds no thread while it waits" do
    pool = new_pool(1)
    source = held(1)
    callbacks = Array.new(100) { |n| source.on_complete(executor: pool) { |one| one + n } }
    expect(pool.pool_size).to eq 0
    gate.open
    expect(callbacks.map { |callback| await(callback) }).to eq [*1..100]
  end

  it "is never lost to a full queue" do
    pool = new_pool(1, queue_size: 0)
    held(executor: pool)
    callbacks = Array.new(50) { |n| settled(n).on_complete(executor: pool) { |value| value } }
    expect { JFuture.new(executor: pool) { 1 } }.to raise_error(Rejected)
    gate.open
    expect(callbacks.map { |callback| await(callback) }).to eq [*0...50]
  end

  it "fails alone when its pool is shut down or a foreign executor refuses it" do
    source = held(1)
    closed = [new_pool, java.util.concurrent.Executors.new_single_thread_executor]
    refused = closed.map { |executor| source.on_complete(executor: executor) { 2 } }
    sibling = source.on_complete { 3 }
    closed.each(&:shutdown)
    gate.open
    expect(refused.map { |callback| error_of(callback) }).to all(be_a(Rejected))
    expect([await(source), await(sibling)]).to eq [1, 3]
  end

  it "flattens a returned future without holding a thread" do
    pool = new_pool(1)
    inner = held(:inner)
    outer = settled(1).on_complete(executor: pool) { inner }
    expect([await(JFuture.new(executor: pool) { :free }), outer.is_done?]).to eq [:free, false]
    gate.open
    expect(await(outer)).to be :inner
  end

  describe "in a long chain" do
    def chain(head, length, **options)
      length.times.inject(head) do |link, _|
        link.on_complete(**options) do |n|
          n + 1
        end
      end
    end

    it "succeeds through 1,000,000 links", :scale do
      tail = chain(held(0), 1_000_000)
      gate.open
      expect(await(tail)).to eq 1_000_000
    end

    it "fails through 1,000,000 links", :scale do
      error = IOError.new
      tail = chain(JFuture.new { gate.pass || raise(error) }, 1_000_000)
      gate.open
      expect(error_of(tail)).to be error
    end

    it "uses constant stack when every link is refused" do
      pool = new_pool
      tail = chain(held(0), 50_000, executor: pool)
      pool.shutdown
      gate.open
      expect(error_of(tail)).to be_a Rejected
    end

    it "uses constant stack on an executor that runs work on its caller" do
      tail = chain(held(0), 100_000, executor: java.util.concurrent.Executor.impl { |_, task| task.run })
      gate.open
      expect(await(tail)).to eq 100_000
    end

    it "uses constant stack when every block returns the next future" do
      countdown = ->(n) { JFuture.new { n.zero? ? :done : countdown.call(n - 1) } }
      expect(await(countdown.call(100_000))).to eq :done
    end
  end

  it "lets a callback on a same-thread executor read a later sibling" do
    direct = java.util.concurrent.Executor.impl { |_, task| task.run }
    source = held(1)
    later = nil
    earlier = source.on_complete(executor: direct) { later + 1 }
    later = source.on_complete(executor: direct) { |n| n + 1 }
    gate.open
    expect(await(earlier)).to eq 3
  end

  def future_holding(object) = JFuture.new(arg: object) { object }.on_complete { object && :done }

  it "keeps neither its block nor its source alive once settled" do
    kept = []
    reference = elsewhere do
      object = Object.new
      kept << future_holding(object)
      weak(object)
    end
    wait_until { kept.first.is_done? }
    expect(collected?(reference)).to be true
    expect(await(kept.first)).to eq :done
  end
end
