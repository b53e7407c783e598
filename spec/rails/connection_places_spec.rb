# frozen_string_literal: true

require_relative "rails_helper"
require "jruby"

RSpec.describe "the places in a connection pool" do
  def open_connections = database_pool.connections.size
  def queueing = database_pool.num_waiting_in_queue
  def requests(count, &block) = Array.new(count) { |n| quiet_thread { in_request { block.call(n) } } }

  # A wait with a timeout would be TIMED_WAITING.
  def parked_for_good?(thread)
    native = JRuby.reference(thread).native_thread
    native.state.to_s == "WAITING" && native.stack_trace.first(6).any? do |frame|
      frame.class_name.start_with?("jfuture.")
    end
  end

  # Each of the pool's five connections is held by a request before any of them goes on to the block.
  def all_holding(before: ->(_) { count_and_hold })
    barrier = java.util.concurrent.CyclicBarrier.new(5)
    requests(5) { |n| before.call(n).then { |held| barrier.await && yield(n, held) } }
  end

  after do
    database_pool.release_connection
    expect([checked_out, open_connections, database_pool.size]).to match [0, be <= 5, 5]
  end

  it "are lent by workers that hold them all and wait" do
    outers = Array.new(5) { JFuture.new { gate.pass(count_and_hold) + JFuture.new { Person.count } + Person.count } }
    5.times { gate.arrival }
    expect(checked_out).to eq 5
    gate.open
    expect([outers.sum, checked_out]).to eq [15, 0]
  end

  it "are lent by requests that hold them all and wait" do
    hook = -> { gate.pass(count_and_hold) + JFuture.new { Person.count } }
    requests = Array.new(5) { Thread.new { get("/hook", {}, "spec.hook" => hook) } }
    5.times { gate.arrival }
    gate.open
    expect(requests.map(&:value)).to all(eq("2"))
  end

  it "are lent by readers that were asleep before anyone queued" do
    count = JFuture::Promise.new
    readers = Array.new(5) { Thread.new { in_request { count_and_hold + count.future } } }
    wait_until { checked_out == 5 && readers.all? { |reader| parked_for_good?(reader) } }
    count.fulfill(await(JFuture.new { Person.count }))
    expect(readers.map(&:value)).to all(eq(2))
  end

  it "cost a reader no timer, so it sleeps until there is news" do
    readers = [-> { 0 }, -> { count_and_hold }].map { |first| Thread.new { in_request { first.call + held(1) } } }
    wait_until { readers.all? { |reader| parked_for_good?(reader) } }
    gate.open
    expect(readers.map(&:value)).to eq [1, 2]
  end

  describe "that a waiter lends" do
    def mark_session(name)
      Person.connection.execute("SET spec.tenant = '#{name}'")
      Person.connection
    end

    def session_mark
      sql = "SELECT current_setting('spec.tenant', true)"
      Person.uncached { Person.connection.select_value(sql) }
    end

    {
      "a read" => -> { await(JFuture.new { Person.count }) },
      "a read with a timeout" => -> { await(JFuture.new { Person.count }, timeout_millis: 60_000) },
      "a scope" => -> { JFuture.scope { JFuture.new { Person.count } } },
      "a map" => -> { JFuture.map(1..3) { Person.count }.last },
      "a channel" => lambda do
        counts = JFuture::Channel.new(1)
        sender = JFuture.new { counts << Person.count }
        # The sender keeps its connection until it has left, which is after its message has arrived.
        counts.pop.tap { await(sender) }
      end
    }.each do |name, wait|
      it "leave it its connection and its session, in #{name}" do
        seen = all_holding(before: ->(n) { mark_session("tenant#{n}") }) do |_, connection|
          [instance_exec(&wait), Person.connection.equal?(connection), session_mark]
        end
        expect(seen.map(&:value)).to eq Array.new(5) { |n| [1, true, "tenant#{n}"] }
      end
    end

    it "leave the query cache off inside `uncached`" do
      seen = all_holding do
        Person.uncached { await(JFuture.new { Person.count }) && Person.connection.query_cache_enabled }
      end
      expect(seen.map(&:value)).to all(be false)
    end

    it "serve a third query, below a transaction in the request and one in its block" do
      pool = new_pool(5)
      inner = java.util.concurrent.CyclicBarrier.new(5)
      in_block = -> { Person.transaction { Person.count && inner.await && await(on(pool) { Person.count }) } }
      seen = all_holding { Person.transaction { Person.count + await(on(pool, &in_block)) } }
      expect(seen.map(&:value)).to all(eq(2))
    end

    it "are one for each waiter, and what is opened in them is closed afterwards" do
      answer = JFuture::Promise.new
      waiters = all_holding { await(answer.future) }
      wait_until { waiters.all? { |waiter| parked_for_good?(waiter) } }
      expect(open_connections).to eq 5
      others = requests(7) { gate.pass(count_and_hold) }
      wait_until { queueing == 2 && checked_out == 10 }
      opened = database_pool.connections
      expect([opened.size, database_pool.size]).to eq [10, 5]
      gate.open
      others.each(&:join)
      answer.fulfill(1)
      waiters.each(&:join)
      expect([open_connections, (opened - database_pool.connections).map(&:active?)]).to match [5, [be_falsey] * 5]
    end

    it "go to a thread that was queueing already, whose connection is closed when it is done" do
      answer = JFuture::Promise.new
      go_on, late = Array.new(2) { new_gate }
      holders = all_holding { |n| n.zero? ? gate.pass(go_on.pass || await(answer.future)) : gate.pass }
      4.times { gate.arrival }
      latecomer, = requests(1) { late.pass(count_and_hold) }
      wait_until { queueing == 1 }
      go_on.open
      late.arrival
      answer.fulfill(true)
      gate.arrival
      expect(open_connections).to eq 6
      late.open
      expect([latecomer.value, open_connections, checked_out]).to eq [1, 5, 5]
      gate.open
      holders.each(&:join)
    end

    it "are taken back when Timeout.timeout frees it" do
      count_and_hold
      expect { Timeout.timeout(0.05) { await(JFuture::Promise.new.future) } }.to raise_error(Timeout::Error)
      others = requests(5) { gate.pass(count_and_hold) }
      wait_until { queueing == 1 }
      expect(open_connections).to eq 5
      gate.open
      others.each(&:join)
    end

    it "have their pool's lock taken and given back undisturbed" do
      count_and_hold
      steps = []
      allow(database_pool).to receive(:discarded?) do
        Thread.current.raise(Timeout::Error) if steps.empty?
        (steps << :unlocked) && false
      end
      expect { await(held) }.to raise_error(Timeout::Error)
      expect([steps, database_pool.mon_locked?]).to eq [[:unlocked], false]
    end
  end

  it "are not lent with extra_connections = false, so `pool:` is a hard cap" do
    Rails.configuration.j_future.extra_connections = false
    database_pool.checkout_timeout = 0.2
    done = java.util.concurrent.CyclicBarrier.new(5)
    seen = all_holding { [error_of(JFuture.new { Person.count }).class, open_connections].tap { done.await } }
    expect(seen.map(&:value)).to all(eq([ActiveRecord::ConnectionTimeoutError, 5]))
  ensure
    database_pool.checkout_timeout = 20
    Rails.configuration.j_future.extra_connections = true
  end

  describe "that a queueing block is woken for, just as it is interrupted," do
    def taking_lock?(thread)
      JRuby.reference(thread).native_thread.stack_trace.any? { |at| at.method_name.start_with?("acquire") }
    end

    let!(:kept) { Array.new(5) { database_pool.checkout } }

    before { database_pool.checkout_timeout = 10 * Watchdog::SECONDS }

    after do
      database_pool.checkout_timeout = 20
      kept.each { |connection| database_pool.checkin(connection) }
    end

    # The interrupted thread still counts as queueing until it has the pool's lock again, and so gets the wake-up.
    def next_in_queue_after
      first = JFuture.new(interruptible: true) { gate.pass || Person.count }
      thread = gate.arrival.tap { gate.open }
      wait_until { queueing == 1 }
      second = JFuture.new { Person.count }
      wait_until { queueing == 2 }
      database_pool.synchronize do
        yield first, thread
        wait_until { taking_lock?(thread) }
        database_pool.checkin(kept.pop)
      end
      await(second)
    end

    it "go to the next in the queue, after a cancellation" do
      expect(next_in_queue_after { |future, _| JFuture.cancel(future) }).to eq 1
    end

    it "go to the next in the queue, after a timeout that another thread raises" do
      expect(next_in_queue_after { |_, thread| Thread.new { thread.raise(Timeout::Error) } }).to eq 1
    end
  end
end
