# frozen_string_literal: true

require "j_future/testing"

RSpec.describe "JFuture.scope" do
  let(:error) { IOError.new }
  let!(:log) { Queue.new }

  # Runs until it is cancelled, and then takes a while to leave.
  def lingering
    started = Queue.new
    future = JFuture.new do
      started << 1
      JFuture::Promise.new.future.size
    ensure
      sleep 0.02
      log << :left
    end
    started.pop
    future
  end

  it "returns the block's real value" do
    expect(JFuture.scope { JFuture.new { "a" } }).to satisfy { |value| String === value }
    expect(JFuture.scope { nil }).to be_nil
  end

  it "waits for the futures made inside it, and for theirs" do
    JFuture.scope do
      JFuture.new(delay_millis: 5) do
        JFuture.new(delay_millis: 5) { 1 }.on_complete { unread(JFuture.map([1]) { log << :grandchild }) }
        nil
      end
      JFuture.new(lazy: true) { log << :lazy }
      nil
    end
    expect(Array.new(log.size) { log.pop }).to contain_exactly(:grandchild, :lazy)
  end

  it "does not own futures from outside, promises, or tokens that are joined inside" do
    outside = held
    tokens = nil
    expect do
      JFuture.scope do
        tokens = [JFuture::Promise.new.future, outside]
        raise error
      end
    end.to raise_error(error)
    expect(JFuture.scope { JFuture.new(cancel_on: JFuture.race(tokens)) { 1 } }).to eq 1
    expect(tokens.map(&:is_done?)).to eq [false, false]
  end

  it "cancels the rest on an exception from the block, and raises it once their blocks have left" do
    member = nil
    expect { JFuture.scope { raise error if JFuture === (member = lingering) } }.to raise_error(error)
    expect([log.size, JFuture.outcome(member).state]).to eq [1, :cancelled]
  end

  it "does the same for a failure that nothing has consumed, early or late" do
    early = -> { [JFuture.new { raise error }].each { |future| wait_until { future.is_done? } } }
    [early, -> { JFuture.new(delay_millis: 20) { raise error } }].each do |failing|
      expect { JFuture.scope { [lingering, failing.call].size } }.to raise_error(error)
      expect(log.pop(true)).to eq :left
    end
  end

  it "raises a failure that came out at the end of a chain or a combinator" do
    expect { JFuture.scope { unread(JFuture.on_success(JFuture.new { raise error }) { 1 }) } }.to raise_error(error)
    expect { JFuture.scope { unread(JFuture.all(JFuture.new { raise error }, 1)) } }.to raise_error(error)
  end

  it "does not raise a failure that was read, recovered or lost a race" do
    result = JFuture.scope do
      error_of(JFuture.new { raise error })
      JFuture.race(JFuture.new { gate.pass || raise(error) }, 1)
      gate.open
      JFuture.new { error_of(JFuture.new { raise error }) }
      JFuture.recover(JFuture.new(delay_millis: 5) { raise error }) { :recovered }
    end
    expect(result).to eq :recovered
  end

  it "lets one of its futures handle a failure that came before it could" do
    [method(:error_of), ->(failed) { JFuture.recover(failed) { error } }, ->(failed) { failed }].each do |handler|
      JFuture.scope do
        maker = -> { handler.call(JFuture::Testing.inline! { JFuture.new { raise error } }) }
        # Lazy, so that it starts once the block is over.
        unread(JFuture.new(lazy: true) { log << await(JFuture.recover(JFuture.new(&maker)) { error }) })
      end
      expect(log.pop(true)).to be error
    end
  end

  it "raises a failure that its maker left unread, or waits in vain for" do
    [-> {}, -> { JFuture::Channel.new(1).pop }].each do |rest|
      expect { JFuture.scope { unread(JFuture.new { unread(JFuture.new { raise error }) && rest.call }) } }
        .to raise_error(error)
    end
  end

  it "raises it when the maker comes to wait in vain later, together with other work" do
    stuck = lambda do
      promise = JFuture::Promise.new
      unread(JFuture.new { await(promise) })
      JFuture.new { [JFuture.new { raise error }].each { |it| wait_until { it.is_done? } } && await(promise) }
      nil
    end
    expect { JFuture.scope(&stuck) }.to raise_error(error)
  end

  it "lets a maker rescue a failure however late it reads it" do
    outside = JFuture.new(delay_millis: 700) { 1 }
    answer = JFuture::Promise.new
    outside.on_complete { answer.fulfill(1) }
    result = JFuture.scope { JFuture.new { [JFuture.new { raise error }].map { await(answer) && error_of(_1) } } }
    expect(result).to eq [error]
  end

  it "lets the block read a failure that came early" do
    result = JFuture.scope do
      failing = JFuture.new { raise error }
      wait_until { failing.is_done? }
      [await(JFuture.new { :alive }), error_of(failing)]
    end
    expect(result).to eq [:alive, error]
  end

  it "raises TimeoutException at its deadline, wherever it is waiting" do
    outside = held
    [-> { await(outside) }, -> { outside }, -> { unread(JFuture.new { await(outside) }) }].each do |block|
      expect { JFuture.scope(deadline_millis: 20, &block) }.to raise_error(TimeoutException, /deadline of 20 ms/)
    end
  end

  it "interrupts its block and its futures with interruptible: true" do
    expect do
      JFuture.scope(deadline_millis: 50, interruptible: true) do
        JFuture.new { sleep }
        JFuture.map([1, 2]) { Queue.new.pop }
        sleep
      end
    end.to raise_error(TimeoutException)
    expect(sleep(0.001)).to eq 0
  end

  it "cancels a future that is made after it was cancelled" do
    expect do
      JFuture.scope(deadline_millis: 1) do
        wait_until { JFuture.cancelled? }
        JFuture.new { log << :ran }
      end
    end.to raise_error(TimeoutException)
    expect(log).to be_empty
  end

  it "is cancelled with the future or the scope around it" do
    outer = JFuture.new do
      JFuture.scope { JFuture.scope { unread(lingering) && gate.pass } }
    rescue JFuture::CancelledError
      log << :raised
    end
    gate.arrival
    JFuture.cancel(outer)
    gate.open
    expect([log.pop, log.pop]).to eq %i[left raised]
  end

  it "works on a pool of one thread" do
    pool = new_pool(1)
    outer = JFuture.new(executor: pool) do
      JFuture.scope { 100.times { JFuture.new(executor: pool) { unread(JFuture.new(executor: pool) { log << 1 }) } } }
      log.size
    end
    expect(await(outer)).to eq 100
  end

  it "waits for its futures when the block breaks out" do
    result = JFuture.scope do
      JFuture.new(delay_millis: 10) { log << :finished }
      break :early
    end
    expect([result, log.size]).to eq [:early, 1]
  end

  it "obeys Timeout.timeout, and cancels its futures" do
    member = nil
    scope = -> { JFuture.scope { unread(member = held) } }
    # On a busy machine the time can run out before the future is made.
    expect { Timeout.timeout(0.2) { scope.call } }.to raise_error(Timeout::Error) until JFuture === member
    expect(JFuture.outcome(member).state).to eq :cancelled
  end

  it "is not held open by a future that its pool refused" do
    pool = new_pool.tap(&:shutdown)
    expect { JFuture.scope { held(executor: pool) } }.to raise_error(Rejected)
  end

  it "lets go of failures that have been read" do
    JFuture.scope do
      errors = Array.new(200) do
        future = JFuture.new { raise IOError }
        wait_until { future.is_done? }
        weak(error_of(future))
      end
      heap_bytes
      expect(errors.count { |error| !error.refers_to(nil) }).to be < 20
    end
  end

  it "names its block in a missed deadline" do
    expect { JFuture.scope(deadline_millis: 1) { await(JFuture::Promise.new.future) } }
      .to raise_error(TimeoutException, /passed for the scope at #{__FILE__}:#{__LINE__ - 1}\z/)
  end
end
