# frozen_string_literal: true

require "j_future/testing"

RSpec.describe "what a block finds on its thread" do
  include_context "with thread keys"

  def on_bare_worker(&block) = pool.submit(java.util.concurrent.Callable.impl { block.call.inspect }).get
  def state = [here.keys.sort, here.thread_variables.sort, here.instance_variables, Fiber.current.instance_variables]
  def both = [here[key], here.thread_variable_get(key)]
  def both!(value) = here[key] = here.thread_variable_set(key, value)

  def litter
    here[other] = here.thread_variable_set(other, 1)
    [here, Fiber.current].each { |owner| owner.instance_variable_set(:@litter, 1) }
  end

  it "is what its creator had when the future was made, in every kind of work" do
    see = proc { both.uniq }
    ticks = Queue.new
    both!(:acme)
    job = JFuture.every(interval_millis: 1) { ticks << see.call }
    futures = [JFuture.new(&see), JFuture.new(lazy: true, &see), JFuture.new(delay_millis: 1, &see),
               JFuture.new { 1 }.on_complete(&see), JFuture.recover(JFuture.new { raise IOError }, &see),
               JFuture.new { JFuture.new(&see) }, JFuture.map([1], &see), JFuture::Actor.new(see).call,
               JFuture.retrying(backoff_millis: 0) { |attempt| attempt == 1 ? raise : see.call },
               on(own(java.util.concurrent.Executors.new_single_thread_executor), &see)]
    stream = JFuture.stream([1], &see)
    both!(:reader)
    expect([await(JFuture.all(futures)), stream.to_a, ticks.pop].flatten).to eq [:acme] * 12
  ensure
    JFuture.cancel(job)
  end

  it "is not what an earlier block has left" do
    expect(%w[admin guest].map { |rights| run { here[key] ||= rights } }).to eq %w[admin guest]
    error_of(on(pool) { litter && raise(IOError) })
    expect(run { state.flatten }).not_to include(other, :@litter)
    expect(on_bare_worker { state }).to eq "[[], [], [], []]"
  end

  it "is not what the worker has of its own, which it gets back" do
    before = on_bare_worker { litter && state }
    expect(run { state.flatten.tap { both!(:block) } }).not_to include(other, :@litter)
    expect(on_bare_worker { state }).to eq before
  end

  it "is not its reader's, on a full pool" do
    lazy = JFuture.new(executor: pool, lazy: true) { both }
    expect(run { both!(:reader) && [await(lazy), both] }).to eq [[nil, nil], %i[reader reader]]
  end

  it "is not that of the thread which settles its source" do
    source = JFuture::Promise.new
    direct = java.util.concurrent.Executor.impl { |_, task| task.run }
    callback = source.future.on_complete(executor: direct) { both.tap { both!(:callback) } }
    settler = Thread.new { both!(:settler) && source.fulfill(1) && both }
    expect([await(callback), settler.value]).to eq [[nil, nil], %i[settler settler]]
  end

  it "is a copy where it runs on its creator too" do
    full = new_pool(1, queue_size: 0, fallback_policy: :caller_runs)
    unread(held(executor: full)) && gate.arrival
    both!([1])
    guest = proc { [here, here[key] << 2].tap { litter } }
    before = state
    expect([JFuture::Testing.inline! { run(&guest) }, run(executor: full, &guest)]).to all(eq([here, [1, 2]]))
    expect([both, state]).to eq [[[1], [1]], before]
  end

  it "is each run's own" do
    here[key] = [1]
    runs = JFuture.map([2, 3], executor: pool) { |n| gate.pass(here[key] << n) }
    here[key] << 4
    gate.open
    expect([await(runs), here[key]]).to eq [[[1, 2], [1, 3]], [1, 4]]
  end

  it "has the thread variables in its Fibers, and not the keys" do
    both!(1)
    expect(run { Fibers.run { both } }).to eq [nil, 1]
  end

  it "does not include what its creator is in the middle of inspecting" do
    list = []
    list << Class.new { define_method(:inspect) { "item" } }.new
    printer = Class.new { define_method(:inspect) { JFuture.await(JFuture.new { list.inspect }) } }
    expect([printer.new].inspect).to eq "[[item]]"
  end

  describe "with JFuture.carry" do
    it "is its creator's own object, even a resource" do
      JFuture.carry(key.to_s, other)
      [Object.new, Queue.new, +"text", [].freeze].each { |value| expect(with_value(value)).to be value }
    end

    it "is a shallow copy of a Hash or an Array, of the same kind" do
      JFuture.carry(key)
      lock = Mutex.new
      rights = Class.new(Array) { attr_accessor :owner }.new([lock]).tap { _1.owner = :ada }
      expect(with_value(rights) { [_1.class, _1.owner, _1 << 2] }).to eq [rights.class, :ada, [lock, 2]]
      expect(with_value(Hash.new(0).update(a: lock)) { [_1[:none], _1.delete(:a)] }).to eq [0, lock]
      expect([rights, here[key]]).to eq [[lock], { a: lock }]
    end

    it "refuses what is no key, and then carries none of that call's" do
      expect { JFuture.carry(key, 1) }.to raise_error(ArgumentError, "a key must be a Symbol or a String, not 1")
      expect { JFuture.carry }.to raise_error(ArgumentError)
      expect(with_value(Object.new)).not_to be here[key]
    end
  end

  describe "with JFuture.withhold" do
    it "is nil, and no error" do
      JFuture.withhold(key)
      expect([Queue.new, :plain].map { |value| both!(value) && run { both } }).to all(eq([nil, nil]))
    end

    it "refuses what is no key" do
      expect { JFuture.withhold(nil) }.to raise_error(ArgumentError, "a key must be a Symbol or a String, not nil")
    end
  end

  context "with a hook of propagate" do
    include_context "with another library"

    it "is in place before the hook, which may bring a value that was held back" do
      expect(printed(%w[j_future], <<~RUBY)).to eq %w[1 true]
        JFuture.propagate(:log, capture: -> { Thread.current[:log] }) do |log, task|
          p Thread.current[:id]
          before, Thread.current[:log] = Thread.current[:log], log
          task.call
        ensure
          Thread.current[:log] = before
        end
        Thread.current[:id], Thread.current[:log] = 1, $stdout
        p run { Thread.current[:log] }.equal?($stdout)
      RUBY
    end
  end
end
