# frozen_string_literal: true

require "pp" # rubocop:disable Lint/RedundantRequireStatement

class ActorAccount
  attr_reader :entries

  def initialize = @entries = []
  def record(entry) = (@entries += [entry]).size
  def echo(*args, **keywords, &block) = [args, keywords, block&.call]
  def run = yield
  def to_ary = record(:to_ary) && []
  def to_s = record(:to_s) && "account"
  def inspect = record(:inspect) && "account"
  def open = :opened

  private

  def secret = 1
end

RSpec.describe JFuture::Actor do
  let!(:object) { ActorAccount.new }
  let!(:pool) { new_pool(2) }
  let!(:actor) { described_class.new(object, executor: pool) }

  def occupy(target = actor) = [target.run { gate.pass }, gate.arrival].first

  it "runs calls one at a time, in each sender's order" do
    Array.new(4) { |sender| Thread.new { 500.times { |n| actor.record([sender, n]) } } }.each(&:join)
    expect(await(actor.entries).group_by(&:first).values.map { |sent| sent.map(&:last) }).to eq [[*0...500]] * 4
  end

  it "passes on keywords, blocks and names that Kernel also has, as they were at the call" do
    occupy
    list = [1]
    keywords = { a: 1 }
    none = {}
    calls = Array.new(2) { [actor.echo(*list, **keywords) { 2 }, actor.echo({ a: 1 }), actor.echo(**none), actor.open] }
    list[0] = keywords[:a] = :changed
    gate.open
    expect(calls.map { |some| await(JFuture.all(some)) })
      .to all(eq([[[1], { a: 1 }, 2], [[{ a: 1 }], {}, nil], [[], {}, nil], :opened]))
  end

  it "fails only the call that raises" do
    calls = [actor.run { raise IOError }, actor.secret, actor.missing, actor.run { Thread.exit }]
    expect(calls.map { |call| error_of(call).class }).to eq [IOError, NoMethodError, NoMethodError, ThreadError]
    expect(await(actor.record(1))).to eq 1
  end

  it "sends no message, and does not hang, when it is printed, stored or flattened" do
    occupy
    output = StringIO.new
    output.puts(actor, [actor], "<#{actor}>", [actor].inspect, [actor].pretty_inspect)
    first, = actor
    expect(output.string.scan("#<JFuture::Actor ActorAccount>").size).to eq 5
    expect([[[actor]].flatten, [*actor], Array(actor), [first], { actor => 1 }.keys]).to all(eq([actor]))
    expect([actor.respond_to?(:record), actor.respond_to?(:secret), actor.nil?]).to eq [true, false, false]
    gate.open
    expect(await(actor.entries)).to eq []
  end

  it "refuses calls when its mailbox is full; a cancelled call frees its place and never runs" do
    small = described_class.new(object, mailbox_size: 2)
    occupy(small)
    waiting = [small.record(1), small.record(2)]
    expect { small.record(3) }.to raise_error(Rejected, /mailbox_size: 2/)
    JFuture.cancel(waiting.first)
    last = small.record(4)
    gate.open
    expect([await(last), object.entries]).to eq [2, [2, 4]]
  end

  it "finishes its mailbox when stopped, and then gives the object" do
    occupy
    actor.record(1)
    termination = described_class.termination(actor)
    stopped = described_class.stop(actor)
    expect { actor.record(2) }.to raise_error(Rejected, /stopped/)
    expect(termination.is_done?).to be false
    gate.open
    expect([await(stopped).equal?(object), termination.entries]).to eq [true, [1]]
    expect(described_class.stop(described_class.new(1)).is_done?).to be true
  end

  it "raises DeadlockError when it waits on a call to itself, directly or by way of another" do
    other = described_class.new(ActorAccount.new)
    expect(error_of(actor.run { actor.record(1).size })).to be_a JFuture::DeadlockError
    expect(error_of(actor.run { other.run { actor.record(2).size }.size })).to be_a JFuture::DeadlockError
    expect(await(actor.run { actor.record(3) })).to eq 3
  end

  it "does not starve a pool of one thread, as a caller or while busy" do
    single = new_pool(1)
    busy, other = Array.new(2) { described_class.new(ActorAccount.new, executor: single) }
    expect(await(busy.run { other.record(1) + 1 })).to eq 2
    occupy(busy)
    1000.times { |n| busy.record(n) }
    between = JFuture.new(executor: single) { single.completed_task_count }
    before = single.completed_task_count
    last = busy.run { between.is_done? }
    gate.open
    expect([await(last), between - before]).to eq [true, 1]
  end

  it "holds no thread when idle: 50,000 actors run on two threads" do
    actors = Array.new(50_000) { described_class.new(ActorAccount.new, executor: pool) }
    expect(pool.pool_size).to eq 0
    calls = Array.new(3) { actors.map { |one| one.record(1) } }
    expect([JFuture.all(calls.last).uniq, pool.largest_pool_size]).to eq [[3], 2]
  end

  it "carries context, belongs to a scope, and fails its calls when its pool stops" do
    local = JFuture::Local.new
    expect(JFuture.scope { local.bind(1) { actor.run { local.value } } }).to eq 1
    calls = [occupy, actor.record(1)]
    pool.shutdown_now
    expect([*calls, actor.record(2)].map { |call| error_of(call).class })
      .to eq [JFuture::CancelledError, JFuture::CancelledError, Rejected]
  end

  it "refuses bad input" do
    expect { described_class.new(object, mailbox_size: -1) }.to raise_error(ArgumentError, /mailbox_size/)
    expect { described_class.new(object, executor: :nope) }.to raise_error(ArgumentError, /unknown pool/)
    expect { described_class.stop(object) }.to raise_error(ArgumentError, /must be a JFuture::Actor/)
  end
end
