# frozen_string_literal: true

RSpec.describe "access timeouts" do
  it "bounds each read, while the work goes on" do
    future = held([1], access_timeout_millis: 5)
    2.times { expect { future.size }.to raise_error(TimeoutException) }
    expect(future.is_done?).to be false
    gate.open
    wait_until { future.is_done? }
    expect(future.size).to eq 1
  end

  it "names the limit, the pool, the block's place, and whether it was queued" do
    pool = new_pool(1, name: :timeouts)
    line = __LINE__ + 1
    running, queued = Array.new(2) { JFuture.new(executor: pool, access_timeout_millis: 1.5) { gate.pass } }
    gate.arrival
    prefix = "timed out after 1.5 ms waiting for the block at #{__FILE__}:#{line} on pool timeouts"
    expect(error_of(running).message).to eq "#{prefix} (running)"
    expect(error_of(queued).message).to eq "#{prefix} (still queued)"
  end

  {
    "an access timeout" => proc { held(access_timeout_millis: 1).size },
    "a deadline" => proc { held(deadline_millis: 1).size },
    "a scope's deadline" => proc { JFuture.scope(deadline_millis: 1) { await(JFuture::Promise.new.future) } },
    "a channel's timeout" => proc { JFuture::Channel.new.pop(timeout_millis: 1) },
    "a refusal" => proc { new_pool(1, queue_size: 0).then { |pool| 2.times { on(pool) { gate.pass } } } }
  }.each do |kind, provoke|
    it "gives #{kind} its reader's frames" do
      expect { instance_exec(&provoke) }.to raise_error(java.lang.Exception) do |error|
        expect(error.backtrace.first(8)).to include(include(provoke.source_location.join(":")))
        expect(error.backtrace.grep(/jfuture\.core/)).to eq []
      end
    end
  end

  it "takes numeric Strings, fractions and zero" do
    { "2" => "2 ms", " 0.25 " => "0.25 ms", 1r / 2 => "0.5 ms", 0 => "0 ms" }.each do |given, shown|
      expect(error_of(held(access_timeout_millis: given)).message).to include "after #{shown}"
    end
  end

  it "counts from when the consumer starts to wait" do
    future = held(access_timeout_millis: 20)
    error_of(future)
    started = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
    error_of(future)
    expect(Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond) - started).to be >= 20
  end

  it "lets timeout_millis: take the place of the future's own limit" do
    expect { await(held, timeout_millis: 1) }.to raise_error(TimeoutException, /after 1 ms/)
    future = held(:late, access_timeout_millis: 0)
    reader = Thread.new { await(future, timeout_millis: Float::INFINITY) }
    wait_until_blocked(reader)
    gate.open
    expect(reader.value).to eq :late
  end

  it "runs a callback once, with a failed future, when the source's limit runs out" do
    runs = Queue.new
    source = held(1, access_timeout_millis: 1)
    callback = source.on_complete do |value|
      runs << 1
      value + 1
    rescue TimeoutException
      :timed_out
    end
    expect(await(callback)).to eq :timed_out
    gate.open
    wait_until { source.is_done? }
    expect([await(source.on_complete { |value| value }), runs.size]).to eq [1, 1]
  end

  it "applies a callback's own limit to its consumers" do
    callback = held.on_complete(access_timeout_millis: 1) { 1 }
    expect(error_of(callback).message).to end_with "(waiting for its source)"
  end

  it "bounds a future that follows one with a limit" do
    inner = held(access_timeout_millis: 1)
    expect(error_of(JFuture.new { inner })).to be_a TimeoutException
  end

  it "leaves nothing behind on a future that is read in vain many times" do
    future = held
    before = heap_bytes
    50_000.times do
      await(future, timeout_millis: 0)
    rescue TimeoutException
      next
    end
    expect(heap_bytes - before).to be < 1_000_000
  end
end
