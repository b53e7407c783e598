# frozen_string_literal: true

# Minitest's at_exit handler is registered before the gem is loaded, and so runs after the gem's would.
require "minitest/autorun"
require_relative "config/application"
Rails.application.boot
require "active_support/test_case"
require "active_record/fixtures"

class TransactionalTest < ActiveSupport::TestCase
  include ActiveRecord::TestFixtures

  setup { assert_equal 1, Person.count }

  def unread(_future) = true
  def archived(&block) = ActiveRecord::Base.connected_to(role: :writing, shard: :archive, &block)

  # Calls `meanwhile` while a future is in a transaction. That goes on to the block once this thread is stuck or done.
  def during_a_transaction(meanwhile)
    entered = java.util.concurrent.atomic.AtomicBoolean.new
    own = java.lang.Thread.current_thread
    future = JFuture.new do
      Person.transaction do
        entered.set(true)
        Thread.pass until own.state.to_s.end_with?("WAITING")
        yield
      end
    end
    Thread.pass until entered.get
    meanwhile.call
    JFuture.await(future)
  end

  test "a transaction does not join one that another thread is running" do
    steps = Queue.new
    during_a_transaction(-> { Person.transaction { steps << :second } }) { steps << :first }
    assert_equal %i[first second], [steps.pop, steps.pop]
  end

  test "writes to two databases at once do not deadlock" do
    during_a_transaction(-> { archived { Person.create!(name: "test") } }) { Person.create!(name: "future") }
    assert_equal [2, 2], [Person.count, archived { Person.count }]
  end

  test "a rollback, as at a test's end, does not deadlock with a write to another database" do
    archive = archived { Person.connection }
    archive.begin_transaction(joinable: false)
    archived { Person.create!(name: "test") }
    during_a_transaction(-> { archive.rollback_transaction }) { Person.create!(name: "future") }
    assert_equal [2, 1], [Person.count, archived { Person.count }]
  end

  test "a future sees the test's rows, and the test sees the future's" do
    Person.create!(name: "test")
    assert_equal 2, JFuture.await(JFuture.new { Person.count })
    JFuture.await(JFuture.all(Array.new(10) { JFuture.new { Person.create!(name: "future") } }))
    assert_equal 12, Person.count
  end

  test "a read inside transaction blocks does not hang" do
    early = JFuture.new(lazy: true) { Person.count }
    Person.transaction do
      Person.transaction(requires_new: true) do
        Person.create!(name: "test")
        assert_equal [2, 2], JFuture.await(JFuture.all(early, JFuture.new { Person.count }))
        JFuture.await(JFuture.new do
                        Person.transaction do
                          JFuture.await(JFuture.new do
                                          Person.create!(name: "deep")
                                        end)
                        end
                      end)
      end
      lock = Person.connection.lock
      assert lock.try(:mon_owned?) || lock.instance_variable_get(:@owner) == Thread.current
    end
    assert_equal 3, Person.count
  end

  test "the application's own transaction owns its blocks, as in production" do
    Person.transaction { unread(JFuture.new { Person.create!(name: "unread") }) }
    assert_equal 2, Person.count
    Person.transaction { unread(JFuture.map(1..5) { Person.transaction(requires_new: true) { Person.create! } }) }
    assert_equal 7, Person.count
    assert_raises(IOError) { Person.transaction { Person.create! && unread(JFuture.new { raise IOError }) } }
    Person.transaction { unread(JFuture.new { Person.create! }) && raise(ActiveRecord::Rollback) }
    assert_equal 7, Person.count
  end

  test "work that a test leaves in flight is drained at exit" do
    finished = JFuture::Promise.new
    Minitest.after_run { finished.fulfill(true) }
    assert_not finished.future.on_complete { sleep 0.3 }.on_complete { puts "drained" }.is_done?
  end
end
