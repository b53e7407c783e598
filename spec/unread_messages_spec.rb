# frozen_string_literal: true

RSpec.describe "a message that nobody has read" do
  def channel(*messages) = JFuture::Channel.new(20).tap { |made| messages.each { made << _1 } }
  def left_in(channel) = Array.new(channel.size) { channel.try_pop }
  def time_out(future) = expect { await(future, timeout_millis: 1) }.to raise_error(TimeoutException)

  describe "stays in its channel, for a stream" do
    [true, false].each do |ordered|
      it "that is left early, with ordered: #{ordered}" do
        numbers = channel(*1..10).close
        taken = JFuture.stream(numbers, concurrency: 4, ordered: ordered) { _1 }.first(3)
        left = left_in(numbers)
        expect([(taken + left).sort, left]).to eq [[*1..10], left.sort]
      end
    end

    it "whose item fails, which uses up its own message alone" do
      numbers = channel(*1..10)
      expect { JFuture.stream(numbers, concurrency: 4) { _1 == 3 ? raise(IOError) : _1 }.to_a }.to raise_error(IOError)
      expect(left_in(numbers)).to eq [*4..10]
    end
  end

  describe "stays in its channel, for an async_pop" do
    let!(:silent) { channel }

    it "whose read has timed out, until it is read again" do
      time_out(pop = silent.async_pop)
      silent << 1 << 2
      expect([silent.size, await(pop), left_in(silent)]).to eq [2, 1, [2]]
    end

    it "whose reader was cancelled" do
      pop = silent.async_pop
      reader = JFuture.new { gate.pass.then { await(pop) } }
      thread = gate.arrival.tap { gate.open }
      wait_until { silent.inspect.include?("waiting to pop: 1") && JFuture.dump.include?("a message from") }
      JFuture.cancel(reader)
      wait_until { silent.inspect.include?("waiting to pop: 0") && thread }
      expect(left_in(silent << 1)).to eq [1]
    end

    it "that has lost a race or an any" do
      %i[race any].each do |combinator|
        expect(await(JFuture.public_send(combinator, silent.async_pop, 0))).to eq 0
        expect(left_in(silent << 1)).to eq [1]
      end
    end

    it "that had its message already when it lost, until it is read after all" do
      first = channel(:same)
      second = channel(:same, :next)
      loser = second.async_pop
      expect([await(JFuture.race(first.async_pop, loser)), first.size, second.size]).to eq [:same, 0, 2]
      expect([await(loser), await(loser), left_in(second)]).to eq [:same, :same, [:next]]
    end

    it "in a race whose read has timed out" do
      time_out(race = JFuture.race(silent.async_pop, JFuture::Channel.select(silent)))
      silent << 1 << 2
      expect([silent.size, await(race), left_in(silent)]).to eq [2, 1, [2]]
    end

    it "in an all that has failed" do
      numbers = channel(1, 2, 3)
      error_of(JFuture.all(numbers.async_pop, numbers.async_pop, JFuture.new { raise IOError }))
      wait_until { numbers.size == 3 }
      expect(left_in(numbers)).to eq [1, 2, 3]
    end

    it "that has lost in a scope, which does not wait for it" do
      expect(JFuture.scope { JFuture.race(silent.async_pop, 0) }).to eq 0
    end
  end

  it "still goes to a pop that a callback wants" do
    silent = channel
    pop = silent.async_pop
    doubled = pop.on_complete { _1 * 2 }
    time_out(pop)
    expect([await((silent << 2).then { doubled }), silent.size]).to eq [4, 0]
  end

  it "is received exactly once when two busy channels are raced over and over" do
    channels = Array.new(2) { JFuture::Channel.new(1) }
    senders = channels.each_with_index.map { |one, side| Thread.new { 2000.times { one << ((2 * _1) + side) } } }
    received = Array.new(4000) { await(JFuture.race(channels.map(&:async_pop))) }
    senders.each(&:join)
    expect(received.sort).to eq [*0...4000]
  end
end
