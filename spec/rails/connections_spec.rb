# frozen_string_literal: true

require_relative "rails_helper"
require "j_future/testing"

RSpec.describe "database connections" do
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

  it "stay usable when deadlines interrupt blocks at every step of taking and returning one", :scale do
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

    it "stay as they were after a spare thread has run what it waits for" do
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
