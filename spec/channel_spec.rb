# frozen_string_literal: true

RSpec.describe JFuture::Channel do
  let!(:rendezvous) { described_class.new }
  let!(:channel) { described_class.new(2) }

  def blocked(&block) = quiet_thread(&block).tap { |thread| wait_until_blocked(thread) }

  it "keeps order, and takes nil, false, a Hash and a future for messages like any other" do
    messages = [nil, false, { timeout_millis: 1 }, [1, 2]]
    producer = Thread.new { messages.each { |message| rendezvous.push(message) } && rendezvous.close }
    expect([rendezvous.to_a, producer.value]).to eq [messages, rendezvous]
    expect(channel.push(future = held).pop.equal?(future)).to be true
  end

  it "has << and size, as a Queue does" do
    expect([channel << nil << { timeout_millis: 1 }, channel.size]).to eq [channel, 2]
    producer = blocked { channel << 3 }
    expect([channel.size, channel.pop, producer.value, channel.close.size]).to eq [2, nil, channel, 2]
    expect { channel << 4 }.to raise_error(ClosedQueueError)
    expect([channel.to_a, channel.size]).to eq [[{ timeout_millis: 1 }, 3], 0]
  end

  it "enumerates all its messages, whatever its size is at first" do
    [->(all) { all.count }, ->(all) { all.each_slice(2).sum(&:size) }, ->(all) { all.lazy.map(&:itself).to_a.size },
     ->(all) { all.first(9).size }, ->(all) { all.each_with_index.to_a.size }].each do |count|
      messages = described_class.new
      Thread.new { (messages << 1 << 2 << 3).close }
      expect(count.call(messages)).to eq 3
    end
  end

  it "never waits in try_push and try_pop" do
    expect([rendezvous.try_push(1), rendezvous.try_pop, rendezvous.try_pop(:none)]).to eq [false, nil, :none]
    expect([nil, 2, 3].map { |message| channel.try_push(message) }).to eq [true, true, false]
    expect(Array.new(3) { channel.try_pop(:none) }).to eq [nil, 2, :none]
  end

  it "makes a push wait for room, in order" do
    pushes = (1..4).map { |n| channel.async_push(n) }
    expect(pushes.map(&:is_done?)).to eq [true, true, false, false]
    expect([channel.pop, pushes.map(&:is_done?)]).to eq [1, [true, true, true, false]]
    expect([Array.new(3) { channel.pop }, await(pushes.last)]).to eq [[2, 3, 4], true]
  end

  it "serves waiting pops in order" do
    pops = Array.new(3) { rendezvous.async_pop }
    expect((1..4).map { |n| rendezvous.try_push(n) }).to eq [true, true, true, false]
    expect(await(JFuture.all(pops))).to eq [1, 2, 3]
  end

  it "takes nothing in a pop that timed out, was cancelled or was interrupted" do
    expect { channel.pop(timeout_millis: 1) }.to raise_error(TimeoutException, /1 ms waiting for a message/)
    JFuture.cancel(channel.async_pop)
    expect { Timeout.timeout(0.01) { channel.pop } }.to raise_error(Timeout::Error)
    blocked { channel.pop }.kill.join
    expect { JFuture.scope(deadline_millis: 5) { channel.pop } }.to raise_error(TimeoutException)
    expect(channel.push(:kept).try_pop).to eq :kept
  end

  it "keeps a message whose popper is interrupted as it arrives" do
    outcomes = Array.new(300) do |n|
      got = nil
      popper = blocked do
        Thread.handle_interrupt(IOError => :on_blocking) { got = channel.pop }
      rescue IOError
        nil
      end
      channel.push(n)
      popper.raise(IOError)
      wait_until { !popper.alive? }
      [got, channel.try_pop].compact
    end
    expect(outcomes).to eq Array.new(300) { |n| [n] }
  end

  it "delivers nothing of a push that timed out or was cancelled" do
    expect { rendezvous.push(1, timeout_millis: 1) }.to raise_error(TimeoutException, /room in a channel/)
    expect([JFuture.cancel(rendezvous.async_push(2)), rendezvous.try_pop(:none)]).to eq [true, :none]
  end

  describe "close" do
    it "refuses each form of push, and each form of pop once drained" do
      expect([channel.push(1).closed?, channel.close.close.closed?]).to eq [false, true]
      expect { channel.push(2) }.to raise_error(ClosedQueueError)
      expect { channel.try_push(2) }.to raise_error(ClosedQueueError)
      expect(channel.pop).to eq 1
      expect { channel.pop }.to raise_error(ClosedQueueError)
      expect { channel.try_pop }.to raise_error(ClosedQueueError)
      expect([error_of(channel.async_push(2)), error_of(channel.async_pop)]).to all(be_a(ClosedQueueError))
    end

    it "frees those that wait" do
      waiting = [blocked { channel.pop }, blocked { rendezvous.push(1) }]
      [channel, rendezvous].each(&:close)
      waiting.each { |thread| expect { thread.join }.to raise_error(ClosedQueueError) }
      expect(rendezvous.to_a).to eq []
    end

    it "ends each, which does not hide its block's own ClosedQueueError" do
      channel.push(1).push(2).close
      expect { channel.each { channel.push(3) } }.to raise_error(ClosedQueueError)
      expect(channel.each.with_index.to_a).to eq [[2, 0]]
    end
  end

  describe "select" do
    it "takes exactly one message" do
      selected = described_class.select(rendezvous, channel)
      expect([channel.try_push(1), rendezvous.try_push(2), await(selected)]).to eq [true, false, [channel, 1]]
    end

    it "is fair among ready channels" do
      full = Array.new(3) { described_class.new(3000).tap { |one| 3000.times { one.push(1) } } }
      # 1000 each are expected, with a deviation of 26: the bounds are over seven of those away.
      expect(Array.new(3000) { described_class.select(full).first }.tally.values).to match [be_between(800, 1200)] * 3
    end

    it "passes over closed channels until all are" do
      selected = described_class.select(rendezvous.close, channel)
      expect(selected.is_done?).to be false
      channel.close
      expect(error_of(selected)).to be_a ClosedQueueError
    end
  end

  it "keeps nothing of abandoned pops, pushes and selects", :scale do
    idle = described_class.new
    before = heap_bytes
    100_000.times do
      [idle.async_pop, rendezvous.async_push(1), described_class.select(idle, channel)].each do |one|
        JFuture.cancel(one)
      end
      described_class.select(idle, channel)
      channel.push(1)
    end
    expect([heap_bytes - before < 1_000_000, idle.try_push(1)]).to eq [true, false]
  end

  it "refuses bad input" do
    expect { described_class.new(-1) }.to raise_error(ArgumentError, /capacity/)
    expect { channel.pop(timeout: 1) }.to raise_error(ArgumentError, /unknown option :timeout/)
    expect { described_class.select }.to raise_error(ArgumentError, /at least one channel/)
    expect { described_class.select(channel, Queue.new) }.to raise_error(ArgumentError, /must be a JFuture::Channel/)
  end

  describe "among many producers and consumers" do
    seed = Integer(ENV.fetch("SEED") { Random.new_seed % (2**32) })

    # Gives what the future took, unless it could be cancelled in time.
    def impatiently(future, random)
      Thread.pass if random.rand(2).zero?
      JFuture.cancel(future) ? [] : [await(future)]
    end

    def try_to_push(target, message, random)
      case random.rand(4)
      when 0 then target.try_push(message)
      when 1 then target.push(message, timeout_millis: 0.02)
      when 2 then impatiently(target.async_push(message), random).any?
      else target.push(message)
      end
    rescue TimeoutException, ClosedQueueError
      false
    end

    def try_to_pop(channels, random)
      source = channels.sample(random: random)
      case random.rand(4)
      when 0 then [source.try_pop].compact
      when 1 then [source.pop(timeout_millis: 0.02)]
      when 2 then impatiently(source.async_pop, random)
      else impatiently(described_class.select(channels), random).map(&:last)
      end
    rescue TimeoutException, ClosedQueueError
      []
    end

    it "loses and doubles no message (SEED=#{seed})" do
      20.times do |round|
        random = Random.new(seed + round)
        channels = Array.new(3) { described_class.new(random.rand(3)) }
        producers = Array.new(4) do |producer|
          Thread.new(Random.new(random.rand(2**32))) do |own|
            sent = Array.new(300) do |n|
                     [producer, n]
                   end.select { |one| try_to_push(channels.sample(random: own), one, own) }
            # The first to finish closes a channel under the others.
            sent.tap { channels.first.close }
          end
        end
        consumers = Array.new(4) do
          Thread.new(Random.new(random.rand(2**32))) do |own|
            [].tap { |got| got.concat(try_to_pop(channels, own)) until channels.all?(&:closed?) }
          end
        end
        sent = producers.flat_map(&:value)
        channels.each(&:close)
        received = consumers.flat_map(&:value) + channels.flat_map(&:to_a)
        expect([received.sort, sent.empty?]).to eq([sent.sort, false]), "SEED=#{seed}, round #{round}"
      end
    end
  end
end
