# frozen_string_literal: true

require "socket"

RSpec.describe "cancellation" do
  let!(:pool) { new_pool(1) }
  let!(:log) { Queue.new }

  def on_pool(**options, &block) = JFuture.new(executor: pool, **options, &block)

  def blocked?(thread)
    thread.status == "sleep" || JRuby.reference(thread).native_thread.state.to_s.end_with?("WAITING")
  end

  def cancel_when_blocked(future)
    worker = log.pop
    wait_until { blocked?(worker) }
    expect(JFuture.cancel(future)).to be true
  end

  # Blocks in each way that a stale Ruby or Java interrupt would spoil.
  def undisturbed?
    start = java.lang.System.nano_time
    java.lang.Thread.sleep(25)
    sleep 0.025
    (Queue.new << 1).pop
    java.lang.System.nano_time - start >= 50e6
  end

  it "takes effect once, and only on a pending future" do
    future = held
    expect([JFuture.cancel(future), JFuture.cancel(future), JFuture.cancel(settled(1)), JFuture.cancel(1)])
      .to eq [true, false, false, false]
    expect(error_of(future)).to be_a(JFuture::CancelledError).and be(error_of(future))
  end

  it "frees readers at once, while the block runs on" do
    future = on_pool { gate.pass || (log << JFuture.cancelled?) }
    gate.arrival
    reader = Thread.new { error_of(future) }
    JFuture.cancel(future)
    expect(reader.value).to be_a JFuture::CancelledError
    gate.open
    expect(log.pop).to be true
  end

  it "keeps queued work from starting, and frees its slot" do
    small = new_pool(1, queue_size: 1)
    held(executor: small)
    1000.times { JFuture.cancel(JFuture.new(executor: small) { log << :ran }) }
    last = JFuture.new(executor: small) { log.size }
    gate.open
    expect(await(last)).to eq 0
  end

  it "cancels a callback without its source, and a combinator without its inputs" do
    source = held(1)
    [source.on_complete { log << :ran }, JFuture.all(source)].each { |future| JFuture.cancel(future) }
    gate.open
    expect([await(source.on_complete { |n| n }), log.size]).to eq [1, 0]
  end

  it "is not seen outside a block, or by one that is not cancelled" do
    expect([JFuture.cancelled?, JFuture.check_cancelled!, await(on_pool do
                                                                  JFuture.cancelled?
                                                                end)]).to eq [false, nil, false]
  end

  it "raises in check_cancelled!" do
    future = on_pool do
      gate.pass
      JFuture.check_cancelled!
    rescue JFuture::CancelledError => e
      log << e.class
    end
    gate.arrival
    JFuture.cancel(future)
    gate.open
    expect(log.pop).to be JFuture::CancelledError
  end

  it "raises in the block's own waits on futures, but not in those of its ensure clause" do
    awaited = held
    future = on_pool do
      (log << Thread.current) && await(awaited)
    rescue JFuture::CancelledError
      log << :raised
    ensure
      log << await(JFuture.new(delay_millis: 20) { :cleaned })
    end
    cancel_when_blocked(future)
    expect([log.pop, log.pop, awaited.is_done?]).to eq [:raised, :cleaned, false]
  end

  it "does not interrupt a block that did not ask for it" do
    future = on_pool { gate.pass || (log << undisturbed?) }
    gate.arrival
    JFuture.cancel(future)
    gate.open
    expect(log.pop).to be true
  end

  describe "of an interruptible block" do
    def silent_socket
      server = TCPServer.new("127.0.0.1", 0)
      client = TCPSocket.new("127.0.0.1", server.addr[1])
      (@sockets = [server, client, server.accept])[1]
    end

    after { @sockets&.each(&:close) }

    {
      "a Ruby sleep" => [JFuture::CancelledError, proc { sleep }],
      "a Queue#pop" => [JFuture::CancelledError, proc { Queue.new.pop }],
      "a ConditionVariable" => [JFuture::CancelledError, proc {
                                                           Mutex.new.then do |m|
                                                             m.synchronize do
                                                               ConditionVariable.new.wait(m)
                                                             end
                                                           end
                                                         }],
      "a socket read" => [JFuture::CancelledError, proc { |socket| socket.read(1) }],
      "a wait for a future" => [JFuture::CancelledError, proc { JFuture::Promise.new.future.size }],
      "a Java sleep" => [java.lang.InterruptedException, proc { java.lang.Thread.sleep(3_600_000) }],
      "a Java latch" => [java.lang.InterruptedException, proc { java.util.concurrent.CountDownLatch.new(1).await }]
    }.each do |name, (type, wait)|
      it "raises in #{name}, lets ensure finish, and spares the next task" do
        socket = silent_socket
        future = on_pool(interruptible: true) do
          (log << Thread.current) && wait.call(socket)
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

    it "never lands on the next task, however the race goes" do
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
end
