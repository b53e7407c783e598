# frozen_string_literal: true

require_relative "rails_helper"
require "connection_pools"

RSpec.describe "extra connections" do
  include_context "with five connections"

  it "serve the futures of workers that hold them all and wait" do
    outers = Array.new(5) { JFuture.new { gate.pass(count_and_hold) + JFuture.new { Person.count } + Person.count } }
    5.times { gate.arrival }
    expect(checked_out).to eq 5
    gate.open
    expect([outers.sum, checked_out]).to eq [15, 0]
  end

  it "serve the futures of requests that hold them all and wait" do
    hook = -> { gate.pass(count_and_hold) + JFuture.new { Person.count } }
    requests = Array.new(5) { Thread.new { get("/hook", {}, "spec.hook" => hook) } }
    5.times { gate.arrival }
    gate.open
    expect(requests.map(&:value)).to all(eq("2"))
  end

  it "serve a block that queues after all holders have gone to sleep" do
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

  describe "for a waiter" do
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
      patience(1)
      pool = new_pool(5)
      inner = java.util.concurrent.CyclicBarrier.new(5)
      in_block = -> { Person.transaction { Person.count && inner.await && await(on(pool) { Person.count }) } }
      seen = all_holding { Person.transaction { Person.count + await(on(pool, &in_block)) } }
      expect(seen.map(&:value)).to all(eq(2))
    end

    it "are not opened while a connection will come free" do
      5.times.map { database_pool.checkout }.each { |connection| database_pool.checkin(connection) }
      expect(database_pool).not_to receive(:checkout_new_connection)
      rounds = requests(4) { Array.new(20) { Person.transaction { Person.count + JFuture.new { Person.count } } } }
      expect(rounds.flat_map(&:value)).to all(eq(2))
    end

    it "serve a block that has long been behind other requests, and are closed when it is done" do
      patience(0.5)
      late = new_gate
      holders = all_holding { |n| n.zero? ? gate.pass(await(JFuture.new { late.pass(count_and_hold) })) : gate.pass }
      late.arrival
      opened = database_pool.connections
      expect([opened.size, database_pool.size]).to eq [6, 5]
      late.open
      5.times { gate.arrival }
      expect((opened - database_pool.connections).map(&:active?)).to match [be_falsey]
      gate.open
      holders.each(&:join)
    end

    it "serve a request that the waiters may need, at the end of its patience" do
      patience(0.2)
      answer = JFuture::Promise.new
      waiters = all_holding { await(answer.future) }
      wait_until { waiters.all? { |waiter| parked_for_good?(waiter) } }
      answer.fulfill(Person.count)
      expect(waiters.map(&:value)).to all(eq(1))
    end

    it "serve the blocks of requests that wait on a Queue" do
      patience(0.2)
      expect(all_holding { Queue.new.tap { |q| JFuture.new { q << Person.count } }.pop }.map(&:value)).to all(eq(1))
    end

    it "are no longer allowed once Timeout.timeout has freed it" do
      count_and_hold
      expect { Timeout.timeout(0.05) { await(JFuture::Promise.new.future) } }.to raise_error(Timeout::Error)
      others = requests(4) { gate.pass(count_and_hold) }
      4.times { gate.arrival }
      patience(0.2)
      expect { requests(1) { Person.count }.first.join }.to raise_error(ActiveRecord::ConnectionTimeoutError)
      gate.open
      others.each(&:join)
    end
  end

  it "serve blocks that hold one database's connections, and queue for another's" do
    barrier = java.util.concurrent.CyclicBarrier.new(10)
    futures = [%i[writing reading], %i[reading writing]].cycle.first(10).map do |first, second|
      JFuture.new do
        ActiveRecord::Base.connected_to(role: first) { count_and_hold }
        barrier.await && ActiveRecord::Base.connected_to(role: second) { Person.count }
      end
    end
    expect(futures.sum).to eq 10
  end

  describe "that cannot be made" do
    # The block spoils each connection beyond the five, and may report it to the Queue that this returns.
    def spoiling(&fault)
      attempts = Queue.new
      allow(database_pool).to receive(:checkout_new_connection).and_wrap_original do |make|
        make.call.tap { |connection| fault.call(connection, attempts) if open_connections == 5 }
      end
      attempts
    end

    it "send their block back to the queue, if the database refuses them" do
      attempts = spoiling do |connection, seen|
        connection.define_singleton_method(:connect) { (seen << self) && raise(ActiveRecord::DatabaseConnectionError) }
      end
      answer = JFuture::Promise.new
      waiters = all_holding { |n| await(n.zero? ? answer.future : JFuture.new { Person.count }) }
      refused = attempts.pop
      answer.fulfill(1)
      expect([waiters.map(&:value), database_pool.connections.include?(refused)]).to eq [[1] * 5, false]
    end

    it "are the cause of the timeout, if no connection comes free" do
      spoiling { |one, _| one.define_singleton_method(:connect) { raise ActiveRecord::DatabaseConnectionError } }
      done = java.util.concurrent.CyclicBarrier.new(5)
      errors = all_holding { patience(0.2) && error_of(JFuture.new { Person.count }).tap { done.await } }.map(&:value)
      expect(errors.map { [_1.class, _1.cause.class] })
        .to all(eq([ActiveRecord::ConnectionTimeoutError, ActiveRecord::DatabaseConnectionError]))
    end

    it "are closed and forgotten, if their set-up is interrupted" do
      attempts = spoiling do |connection, seen|
        connection.define_singleton_method(:configure_connection) { (seen << self) && sleep }
      end
      answer = JFuture::Promise.new
      waiters = all_holding { await(answer.future) }
      wait_until { waiters.all? { |waiter| parked_for_good?(waiter) } }
      future = JFuture.new(interruptible: true) { Person.count }
      half_made = attempts.pop
      JFuture.cancel(future)
      answer.fulfill(1) && waiters.each(&:join) && finish_blocks
      expect([half_made.connected?, database_pool.connections.include?(half_made)]).to eq [false, false]
    end
  end

  it "are not opened with extra_connections = false" do
    done = java.util.concurrent.CyclicBarrier.new(5)
    seen = without_extra_connections do
      patience(0.2)
      all_holding { [error_of(JFuture.new { Person.count }).class, open_connections].tap { done.await } }.map(&:value)
    end
    expect(seen).to all(eq([ActiveRecord::ConnectionTimeoutError, 5]))
  end
end
