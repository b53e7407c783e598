# frozen_string_literal: true

require_relative "rails_helper"
require "j_future/testing"
require "jruby"

RSpec.describe "database connections" do
  # From Rails 7.2 on, a query gives its connection back unless the thread has asked for one.
  def count_and_hold = Person.connection && Person.count

  # A wait with a timeout would be TIMED_WAITING.
  def parked_for_good?(thread)
    native = JRuby.reference(thread).native_thread
    native.state.to_s == "WAITING" && native.stack_trace.first(6).any? do |frame|
      frame.class_name.start_with?("jfuture.")
    end
  end

  it "all go back, after more futures than connections that succeed, raise, time out or are cancelled" do
    pool = new_pool(20, name: :queries)
    futures = Array.new(60) do |n|
      options = [{}, {}, { deadline_millis: 300, interruptible: true }, { interruptible: true }][n % 4]
      JFuture.new(executor: pool, **options) do
        count = Person.count
        raise IOError if n % 4 == 1

        n % 4 > 1 ? sleep : count
      end
    end
    futures.each_slice(4) { |*, last| JFuture.new(delay_millis: 300) { JFuture.cancel(last) } }
    outcomes = await(JFuture.settled(futures))
    expect(outcomes.map { |outcome| outcome.value || outcome.error.class }.tally)
      .to eq(1 => 15, IOError => 15, TimeoutException => 15, JFuture::CancelledError => 15)
    expect([Factory.shutdown(:queries, timeout_millis: 60_000), checked_out]).to eq [true, 0]
  end

  it "stay usable when deadlines interrupt blocks at every step of taking and returning one" do
    pool = new_pool(20, name: :queries)
    futures = Array.new(400) do |n|
      JFuture.new(executor: pool, deadline_millis: 5 + (n * 2), interruptible: true) do
        loop do
          n.odd? ? Person.transaction { Person.count && sleep(0.002) } : Person.count && sleep(0.002)
          database_pool.release_connection
        end
      end
    end
    expect(await(JFuture.settled(futures)).map { |outcome| outcome.error.class }.uniq).to eq [TimeoutException]
    expect([Factory.shutdown(:queries, timeout_millis: 60_000), checked_out, Person.count]).to eq [true, 0, 1]
  end

  it "go back when an interrupt lands in the middle of a check-in" do
    stall = gate
    future = JFuture.new(executor: new_pool(1, name: :queries), interruptible: true) do
      Person.connection.define_singleton_method(:expire) { singleton_class.remove_method(:expire) && stall.pass }
      database_pool.release_connection
    end
    gate.arrival
    JFuture.cancel(future)
    expect([Factory.shutdown(:queries, timeout_millis: 60_000), checked_out]).to eq [true, 0]
  end

  it "are lent out by workers that hold them all and wait" do
    outers = Array.new(5) { JFuture.new { gate.pass(count_and_hold) + JFuture.new { Person.count } + Person.count } }
    5.times { gate.arrival }
    expect(checked_out).to eq 5
    gate.open
    expect([outers.sum, checked_out]).to eq [15, 0]
  end

  it "are lent out by requests that hold them all and wait" do
    hook = -> { gate.pass(count_and_hold) + JFuture.new { Person.count } }
    requests = Array.new(5) { Thread.new { get("/hook", {}, "spec.hook" => hook) } }
    5.times { gate.arrival }
    gate.open
    expect(requests.map(&:value)).to all(eq("2"))
  end

  it "are lent out by readers that were asleep before anyone queued" do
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

  it "are not lent out from a transaction or with_connection, nor when nobody needs one" do
    slow = -> { await(JFuture.new(delay_millis: 60) { 1 }) }
    keeps = lambda do |&around|
      around.call { Person.connection.then { |own| slow.call && own.equal?(database_pool.active_connection?) } }
    end
    expect(keeps.call { |&body| body.call }).to be true
    Array.new(5) { JFuture.new { gate.pass(count_and_hold) } }
    wait_until { database_pool.num_waiting_in_queue == 1 }
    expect(keeps.call { |&body| Person.transaction(&body) }).to be true
    expect(keeps.call { |&body| database_pool.with_connection { body.call } }).to be true
  ensure
    gate.open
    wait_until { checked_out <= 1 && database_pool.num_waiting_in_queue.zero? }
  end

  describe "of a reader that Timeout.timeout frees" do
    before { count_and_hold }

    it "are not lost in the middle of being lent" do
      timeouts = [Timeout::Error]
      allow(database_pool).to receive(:num_waiting_in_queue).and_return(1)
      allow(database_pool).to receive(:checkin).and_wrap_original do |checkin, connection|
        Thread.current.raise(timeouts.pop) if timeouts.any?
        checkin.call(connection)
      end
      expect { await(held) }.to raise_error(Timeout::Error)
      expect(checked_out).to eq 0
    end

    it "have their pool's lock taken and given back undisturbed" do
      steps = []
      allow(database_pool).to receive(:num_waiting_in_queue) do
        Thread.current.raise(Timeout::Error)
        (steps << :unlocked) && 0
      end
      expect { await(held) }.to raise_error(Timeout::Error)
      expect(steps).to eq [:unlocked]
    end
  end

  it "are a future's own, so it is outside its creator's transaction" do
    Person.transaction do
      Person.create!(name: "uncommitted")
      expect([Person.count, await(JFuture.new { Person.count })]).to eq [2, 1]
      raise ActiveRecord::Rollback
    end
  end

  it "are a future's own also when its reader is in a transaction, on a full pool" do
    pool = new_pool(1)
    seen = on(pool) do
      count = nil
      Person.transaction do
        count = Person.create!(name: "uncommitted") && await(on(pool) { Person.count })
        raise ActiveRecord::Rollback
      end
      count
    end
    expect(await(seen)).to eq 1
  end

  it "have nothing of the gem's around their transactions outside transactional tests" do
    expect(Person.transaction { caller }.grep(%r{/lib/j_future/})).to be_empty
  end

  describe "of a creator whose thread runs the block" do
    def snapshot
      connection = database_pool.active_connection?
      [Current.user, Current.instance.object_id, I18n.locale, Time.zone.name, ActiveRecord::Base.current_role,
       connection.object_id, connection&.query_cache_enabled, connection&.query_cache&.size]
    end

    def expect_no_trace(own_thread: true, **options)
      Current.user = "creator"
      creator = Thread.current
      before = snapshot
      guest = JFuture.new(**options) do
        seen = [Thread.current == creator, Current.user, Person.uncached { Person.count }]
        Current.user = "guest"
        I18n.locale = :de
        Time.zone = "Tokyo"
        seen
      end
      expect([await(guest), snapshot]).to eq [[own_thread, "creator", 1], before]
    end

    def full_pool = new_pool(1, queue_size: 0, fallback_policy: :caller_runs).tap { |pool| held(executor: pool) }

    it "stay as they were after nested work, which runs on a spare thread" do
      pool = new_pool(1)
      expect(await(on(pool) { count_and_hold && expect_no_trace(own_thread: false, executor: pool) })).to be true
    end

    it "stay as they were after :caller_runs" do
      in_request { count_and_hold && expect_no_trace(executor: full_pool) }
    end

    it "stay as they were in inline mode, inside the executor or not, and with or without a connection" do
      JFuture::Testing.inline! do
        expect_no_trace
        count_and_hold && expect_no_trace
        in_request { count_and_hold && expect_no_trace }
      end
    end

    it "stay as they were on a foreign executor that uses its caller" do
      count_and_hold && expect_no_trace(executor: java.util.concurrent.Executor.impl { |_, task| task.run })
    end
  end
end
