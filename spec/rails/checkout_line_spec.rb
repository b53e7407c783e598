# frozen_string_literal: true

require_relative "rails_helper"
require "connection_pools"

RSpec.describe "the line for connections" do
  include_context "with five connections"

  def query(seconds) = Person.uncached { Person.count_by_sql("SELECT 1 FROM pg_sleep(#{seconds})") }
  def holding(&block) = database_pool.with_connection(&block)

  # One request's blocks hold all connections, and more of them queue. Each ends when it gets a word.
  def crowd(word, size: 10)
    requests(1) { await(JFuture.map(1..size) { holding { word.pop || 1 } }) }
      .tap { wait_until { checked_out == 5 && queueing == size - 5 } }.first
  end

  it "lets a request's blocks queue behind each other for longer than checkout_timeout" do
    patience(0.1)
    most = requests(1) { JFuture.map(1..20) { query(0.3) && open_connections }.max }
    expect(most.first.value).to eq 5
  end

  it "does so when every request does it, and serves a request without futures meanwhile" do
    patience(0.1)
    busy = requests(4) { JFuture.map(1..10) { query(0.2) }.sum + Person.count }
    wait_until { queueing.positive? }
    expect(requests(1) { Array.new(5) { query(0) }.sum }.first.value).to eq 5
    expect(busy.map(&:value)).to all(eq(11))
  end

  it "does so with extra_connections = false" do
    patience(0.1)
    sums = without_extra_connections { requests(3) { JFuture.map(1..5) { query(0.3) }.sum + query(0) }.map(&:value) }
    expect(sums).to all(eq(6))
  end

  it "does so on virtual threads", if: java.lang.Runtime.version.feature >= 21 do
    patience(0.1)
    pool = own(Factory.create_virtual(name: new_name))
    expect(Array.new(10) { on(pool) { query(0.4) } }.sum).to eq 10
  end

  it "puts a request before another's blocks, and keeps the connection for its next query" do
    blocks = crowd(word = Queue.new)
    request, = requests(1) { Array.new(3) { query(0) }.sum }
    wait_until { queueing == 6 }
    word << 1
    expect(request.value).to eq 3
    wait_until { checked_out == 5 && queueing == 4 }
    word.close
    expect(blocks.value.sum).to eq 10
  end

  it "puts a request's first block there too" do
    blocks = crowd(word = Queue.new)
    request, = requests(1) { await(JFuture.new { query(0) }) }
    wait_until { queueing == 6 }
    word << 1
    expect(request.value).to eq 1
    word.close
    blocks.join
  end

  it "opens a connection for a request that would have one without futures" do
    blocks = crowd(word = Queue.new)
    patience(0.2)
    expect([requests(1) { query(0) }.first.value, open_connections]).to eq [1, 5]
    word.close
    blocks.join
  end

  describe "behind connections that are stuck" do
    def expect_timeouts
      patience(0.2)
      [-> { Person.count }, -> { await(JFuture.new { Person.count }) }].each do |work|
        expect(&work).to raise_error(ActiveRecord::ConnectionTimeoutError, /within 0.200 seconds/)
      end
    end

    it "times out if other requests hold them" do
      holders = all_holding { gate.pass }
      5.times { gate.arrival }
      expect_timeouts
      gate.open && holders.each(&:join)
    end

    it "times out if the request's own blocks hold them" do
      holders = Array.new(5) { JFuture.new { gate.pass(count_and_hold) } }
      5.times { gate.arrival }
      expect_timeouts
      gate.open && holders.sum
    end

    it "times out if they have been checked out and forgotten" do
      lost = Array.new(5) { database_pool.checkout }
      expect_timeouts
      lost.each { |connection| database_pool.checkin(connection) }
    end

    it "times out if a block that has ended has forgotten them" do
      pool = new_pool(1)
      lost = await(on(pool) { Array.new(5) { database_pool.checkout } })
      patience(0.2)
      expect(error_of(on(pool) { Person.count })).to be_a ActiveRecord::ConnectionTimeoutError
      await(on(pool) { lost.each { |connection| database_pool.checkin(connection) } })
    end
  end

  it "lets a thread that needs all connections go first" do
    blocks = crowd(word = Queue.new)
    closer = Thread.new { database_pool.clear_reloadable_connections }
    wait_until { queueing == 6 }
    5.times { word << 1 }
    closer.join
    word.close
    expect(blocks.value.sum).to eq 10
  end

  it "holds no connection whose set-up Timeout.timeout has cut short" do
    database_pool.disconnect!
    connection = database_pool.lease_connection
    allow(connection).to receive(:configure_connection) { sleep }
    expect { Timeout.timeout(0.5) { Person.count } }.to raise_error(Timeout::Error)
    allow(connection).to receive(:configure_connection).and_call_original
    expect([connection.connected?, Person.first.name]).to eq [false, "primary"]
  end

  describe "when a block is interrupted just as it is woken" do
    def taking_lock?(thread)
      JRuby.reference(thread).native_thread.stack_trace.any? { |at| at.method_name.start_with?("acquire") }
    end

    let!(:kept) { Array.new(5) { database_pool.checkout } }

    after { kept.each { |connection| database_pool.checkin(connection) } }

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

    it "serves the next, after a cancellation" do
      expect(next_in_queue_after { |future, _| JFuture.cancel(future) }).to eq 1
    end

    it "serves the next, after a timeout that another thread raises" do
      expect(next_in_queue_after { |_, thread| Thread.new { thread.raise(Timeout::Error) } }).to eq 1
    end
  end
end
