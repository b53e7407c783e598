# frozen_string_literal: true

require "monitor"

RSpec.describe "an interrupt" do
  include_context "with a worker to cancel"

  # Cancels four blocks that keep going from wait to wait, and returns when they have left.
  def cancel_in_mid_flight(mask, &step)
    busy = (@busy ||= new_pool(4))
    entered, left = Array.new(2) { java.util.concurrent.CountDownLatch.new(4) }
    futures = Array.new(4) do
      JFuture.new(executor: busy, interruptible: true) do
        entered.count_down
        Thread.handle_interrupt(mask) do
          step.call until JFuture.cancelled?
          30.times { step.call }
          sleep
        end
      ensure
        left.count_down
      end
    end
    await(JFuture.new { entered.await })
    futures.each { |future| JFuture.cancel(future) }
    await(JFuture.new { left.await })
  end

  it "passes over a Java lock, whose wait would keep it for what comes next" do
    lock = java.util.concurrent.locks.ReentrantLock.new.tap(&:lock)
    future = on_pool(interruptible: true) do
      (log << Thread.current) && lock.lock
      log << java.lang.Thread.interrupted
      sleep
    rescue StandardError => e
      log << e.class
    end
    cancel_when_blocked(future)
    await(JFuture.new(delay_millis: 100) { :several_looks_later })
    lock.unlock
    expect([log.pop, log.pop]).to eq [false, JFuture::CancelledError]
  end

  { "Ruby" => -> { sleep 0.1 }, "Java" => -> { java.lang.Thread.sleep(100) } }.each do |kind, wait|
    it "does not end a #{kind} sleep that Thread.handle_interrupt shields" do
      future = on_pool(interruptible: true) do
        Thread.handle_interrupt(JFuture::CancelledError => :never) do
          start = (log << Thread.current) && java.lang.System.nano_time
          wait.call
          log << (java.lang.System.nano_time - start >= 100e6)
        end
        sleep
      rescue StandardError => e
        log << e.class
      end
      cancel_when_blocked(future)
      expect(log.pop).to be true
      expect(log.pop).to be JFuture::CancelledError
    end
  end

  it "reaches a Fiber without losing its answer, however the race goes" do
    errors = Queue.new
    40.times do
      cancel_in_mid_flight({}) do
        Fibers.run { JFuture.cancelled? ? sleep : Thread.pass }
      rescue StandardError => e
        errors << e.class
        raise
      end
    end
    expect(Array.new(errors.size) { errors.pop }.tally).to eq(JFuture::CancelledError => 160)
  end

  # Active Record runs each transaction under the second mask.
  { "with no mask" => {}, "where interrupts are immediate" => { Exception => :immediate } }.each do |name, mask|
    it "leaves no lock held, however the race goes, #{name}", :scale do
      locked = Array.new(60) do
        lock = Monitor.new
        changed = lock.new_cond
        cancel_in_mid_flight(mask) do
          lock.synchronize { changed.signal && (rand < 0.3 ? changed.wait(0.002) : Thread.pass) }
        end
        lock.mon_locked?
      end
      expect(locked.uniq).to eq [false]
    end

    it "drops no item that Queue#pop has taken, however the race goes, #{name}" do
      left = Array.new(60) do
        tokens = Queue.new << :token
        cancel_in_mid_flight(mask) do
          token = tokens.pop
          sleep 0.0002
        ensure
          tokens << token if token
        end
        tokens.size
      end
      expect(left.uniq).to eq [1]
    end

    it "never slips from the body's last wait into the ensure clause, #{name}", :scale do
      cut_short = java.util.concurrent.atomic.AtomicInteger.new
      60.times do
        cancel_in_mid_flight(mask) do
          sleep 0.001
        ensure
          cut_short.increment_and_get
          Thread.handle_interrupt(mask) { sleep 0.0002 }
          cut_short.decrement_and_get
        end
      end
      expect(cut_short.get).to eq 0
    end
  end
end
