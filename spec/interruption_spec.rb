# frozen_string_literal: true

require "monitor"
require "socket"

RSpec.describe "cancellation of an interruptible block" do
  include_context "with a worker to cancel"

  def silent_socket
    server = TCPServer.new("127.0.0.1", 0)
    client = TCPSocket.new("127.0.0.1", server.addr[1])
    (@sockets = [server, client, server.accept])[1]
  end

  def taken(lock)
    Thread.new { lock.synchronize { gate.pass } }
    nil until lock.is_a?(Mutex) ? lock.locked? : lock.mon_locked?
    lock
  end

  after { @sockets&.each(&:close) }

  {
    "a Ruby sleep" => [JFuture::CancelledError, proc { sleep }],
    "a Queue#pop" => [JFuture::CancelledError, proc { Queue.new.pop }],
    "a timed Queue#pop" => [JFuture::CancelledError, proc { Queue.new.pop(timeout: 3600) }],
    "a SizedQueue#push" => [JFuture::CancelledError, proc { SizedQueue.new(1) << 1 << 2 }],
    "a ConditionVariable" => [JFuture::CancelledError, proc { Monitor.new.then { |m| m.enter || m.new_cond.wait } }],
    "a Thread#join" => [JFuture::CancelledError, proc { Thread.new { gate.pass }.join }],
    "the wait for a Mutex" => [JFuture::CancelledError, proc { taken(Mutex.new).lock }],
    "the wait for a Monitor" => [JFuture::CancelledError, proc { taken(Monitor.new).enter }],
    "a Fiber" => [JFuture::CancelledError, proc { Fibers.run { sleep } }],
    "a socket read" => [JFuture::CancelledError, proc { |socket| socket.read(1) }],
    "a wait for a future" => [JFuture::CancelledError, proc { JFuture::Promise.new.future.size }],
    "a Java sleep" => [java.lang.InterruptedException, proc { java.lang.Thread.sleep(3_600_000) }],
    "a Java latch" => [java.lang.InterruptedException, proc { java.util.concurrent.CountDownLatch.new(1).await }]
  }.each do |name, (type, wait)|
    next if name.include?("timed") && RUBY_VERSION < "3.2"

    it "raises in #{name}, lets ensure finish, and spares the next task" do
      socket = silent_socket
      future = on_pool(interruptible: true) do
        (log << Thread.current) && instance_exec(socket, &wait)
      rescue StandardError => e
        log << e.class
      ensure
        log << undisturbed?
      end
      following = on_pool { undisturbed? }
      cancel_when_blocked(future)
      expect([log.pop, log.pop, await(following), socket.closed?]).to eq [type, true, true, false]
    end
  end

  it "does not cut short an ensure clause that was already running" do
    future = on_pool(interruptible: true) do
      :done
    ensure
      gate.pass
      log << undisturbed?
    end
    gate.arrival
    JFuture.cancel(future)
    gate.open
    expect(log.pop).to be true
  end

  it "waits for a blocking point, and takes none in an ensure clause for one" do
    future = on_pool(interruptible: true) do
      log << :computing
      nil until JFuture.cancelled?
      log << 2_000_000.times.sum
    ensure
      log << undisturbed?
    end
    log.pop
    JFuture.cancel(future)
    expect([log.pop, log.pop]).to eq [1_999_999_000_000, true]
  end

  it "raises at a blocking point that comes after the cancellation" do
    future = on_pool(interruptible: true) do
      log << :computing
      nil until JFuture.cancelled?
      sleep
    end
    log.pop
    JFuture.cancel(future)
    expect(await(on_pool { :free })).to eq :free
  end

  it "is not shielded by an ensure clause that only its creator is in" do
    outer = on_pool do
      :done
    ensure
      inner = on_pool(interruptible: true) do
        gate.pass
      end
      log << [inner]
      log << error_of(inner).class
    end
    gate.arrival
    JFuture.cancel(log.pop.first)
    expect([log.pop, await(outer)]).to eq [JFuture::CancelledError, :done]
  end

  it "does not reach work that the block is running for itself" do
    inner = Queue.new
    outer = on_pool(interruptible: true) do
      future = on_pool { gate.pass || undisturbed? }
      inner << future
      await(future)
    end
    gate.arrival
    JFuture.cancel(outer)
    gate.open
    expect(await(inner.pop)).to be true
  end

  it "never lands on the next task, however the race goes", :scale do
    spoiled = Array.new(400) do |round|
      future = on_pool(interruptible: true) { (log << 1) && (round.odd? ? sleep(0.0003) : java.lang.Thread.sleep(1)) }
      following = on_pool { sleep(0.001) && java.lang.Thread.sleep(1) }
      log.pop
      JFuture.cancel(future)
      await(JFuture.settled(following)).first.error
    end
    expect(spoiled.compact).to eq []
  end
end
