# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/notes"

RSpec.describe "many requests on one row" do
  include_context "with notes"

  let!(:id) { Note.write("hot").id }

  def lock = Note.lock.find(id)
  def bump = Note.where(id: id).update_all("count = count + 1")
  def queue_of(pool) = Queue.new.tap { |done| on(pool) { done << true } }
  def detached(pool, &block) = JFuture.new(executor: pool, detached: true, &block)

  programs = {
    "lock it, and leave the write to a block" => ->(pool) { lock && on(pool) { bump } },
    "make a block, and then queue for the lock" => ->(pool) { [on(pool) { bump }, lock, on(pool) { Note.count }] },
    "lock it in a block, and need another" => ->(pool) { await(on(pool) { bump }) && await(on(pool) { :no_sql }) },
    "wait for that on a Queue" => ->(pool) { await(on(pool) { bump }) && queue_of(pool).pop },
    "wait for a detached block" => ->(pool) { await(on(pool) { bump }) && await(detached(pool) { 1 }) },
    "use a map" => ->(pool) { JFuture.map(0..2, executor: pool) { |n| n.zero? ? bump : savepoint { lock } } }
  }
  pools = {
    "a pool of one" => -> { new_pool(1) },
    "a limit of one" => -> { Factory.create_throttled(name: new_name, on: new_pool(1), limit: 1) },
    "a rate" => -> { Factory.create_throttled(name: new_name, on: new_pool(1), per_second: 1_000) },
    "a foreign thread" => -> { own(java.util.concurrent.Executors.new_single_thread_executor) }
  }

  programs.to_a.product(pools.to_a).each do |(what, program), (where, make)|
    it "end if they #{what}, with #{where}" do
      pool = instance_exec(&make)
      Array.new(8) { quiet_thread { 5.times { in_request { Note.transaction { instance_exec(pool, &program) } } } } }
           .each(&:join)
      expect(Note.find(id).count).to eq 40
    end
  end

  it "end if a block outside any transaction waits for the row, and fills the pool" do
    pool = new_pool(1)
    outside = nil
    Note.transaction do
      lock
      outside = detached(pool) { bump }
      wait_until { ask("count(*) FROM pg_locks WHERE NOT granted").positive? }
      on(pool) { bump }
    end
    expect([await(outside), Note.find(id).count]).to eq [1, 2]
  end

  it "use no thread beyond the pool's where no other transaction is in the way" do
    pool = new_pool(2)
    threads = Note.transaction { await(JFuture.all(Array.new(30) { on(pool) { bump && Thread.current } })) }
    expect(threads.uniq.size).to be <= 2
  end
end
