# frozen_string_literal: true

RSpec.describe "the end of an embedded runtime" do
  let(:threads) { java.util.concurrent.LinkedBlockingQueue.new }

  # Ends the runtime once that many blocks have called `arrive`, and returns their threads.
  def terminate_after(code, arrivals: 1)
    arrived = nil
    @result = with_runtime do |runtime|
      runtime.put("$threads", threads)
      runtime.run_scriptlet(<<~RUBY)
        require "j_future"
        def arrive = $threads.add(java.lang.Thread.current_thread)
        #{code}
        nil
      RUBY
      arrived = Array.new(arrivals) { threads.take }
    end
    arrived
  end

  def expect_end_of(workers)
    workers.each(&:join)
    expect(workers.map(&:alive?)).to all(be(false))
    expect(@result.err).to eq ""
  end

  {
    "a channel" => "JFuture::Channel.new.pop",
    "a promise" => "JFuture::Promise.new.future.size",
    "a Queue" => "Queue.new.pop",
    "sleep" => "sleep",
    "a loop" => "loop { 1 }"
  }.each do |place, wait|
    it "ends a block that is in #{place}, and runs its ensure clause" do
      expect_end_of terminate_after("JFuture.new { begin; arrive; #{wait}; ensure; print 'left'; end }")
      expect(@result.out).to eq "left"
    end
  end

  it "ends nested blocks, spares, and the blocks of a pool that has lost its name" do
    expect_end_of terminate_after(<<~RUBY, arrivals: 3)
      pool = JFuture::ExecutorFactory.create(name: :one, max_pool_size: 1)
      JFuture::ExecutorFactory.create(name: :one)
      JFuture.new(executor: pool) do
        arrive
        JFuture.new(executor: pool) { arrive; JFuture.all(JFuture.new(executor: pool) { arrive; sleep }).size }.size
      rescue Exception
        sleep
      end
    RUBY
  end

  ["", "delay_millis: 1"].each do |options|
    it "stops a job that reschedules itself with JFuture.new(#{options})" do
      workers = terminate_after("def tick = JFuture.new(#{options}) { arrive; tick; nil }; tick", arrivals: 3)
      expect_end_of workers | threads.to_a
      threads.clear
      expect(threads.poll(50, java.util.concurrent.TimeUnit::MILLISECONDS)).to be_nil
    end
  end

  it "gives a foreign executor its thread back, and leaves the executor running" do
    executor = own(java.util.concurrent.Executors.new_fixed_thread_pool(1))
    with_runtime do |runtime|
      runtime.put("$executor", executor)
      runtime.run_scriptlet(<<~RUBY)
        require "j_future"
        started = Queue.new
        2.times { JFuture.new(executor: $executor) { started << 1; sleep } }
        started.pop
      RUBY
    end
    expect(await(on(executor) { :free })).to be :free
  end

  it "comes after the EXIT trap" do
    result = in_runtime("go = Queue.new; slow = JFuture.new { go.pop }; trap('EXIT') { go << 1; print slow + 1 }")
    expect(result.out).to eq "2"
  end
end
