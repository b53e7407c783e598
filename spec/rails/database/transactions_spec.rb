# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/notes"

RSpec.describe "a block in a transaction" do
  include_context "with notes"

  both_ways do
    it "sees its rows, and leaves nothing when it is rolled back" do
      seen = nil
      Note.transaction do
        Note.write("a")
        seen = f { Note.count }.to_i
        f { Note.write("b") }
        f { LateJob.perform_later }
        roll_back
      end
      expect([seen, Note.texts, Note.fired.grep_v(/after_rollback/)]).to eq [1, [], []]
    end

    it "commits with it, although nobody waits for it" do
      Note.transaction do
        f { Note.write("b") }
        f { LateJob.perform_later }
        f { unread(f { unread(f { Note.write("deep") }) }) }
        each_of(%w[m n]) { |text| Note.write(text) }
        after(f { "callback" }) { |text| Note.write(text) }
        expect(Note.fired).to be_empty
      end
      expect(Note.texts).to eq %w[b callback deep m n]
      expect(Note.fired).to eq [*Note.texts.map { "after_commit #{_1}" }, "job"]
    end

    it "has its current_transaction, and registers callbacks there" do
      events = Queue.new
      [false, true].each do |fails|
        Note.transaction do |own|
          same = f do
            Note.current_transaction.after_commit { events << :commit }
            Note.current_transaction.after_rollback { events << :rollback }
            Note.current_transaction.uuid == own.uuid
          end
          events << await(same)
          roll_back if fails
        end
      end
      expect(Array.new(events.size) { events.pop }).to eq [true, :commit, true, :rollback]
    end

    it "changes a row that its creator has locked" do
      note = Note.write("a")
      note.with_lock { await(f { Note.where(id: note.id).update_all(count: 1) }) }
      expect(note.reload.count).to eq 1
    end

    it "is inside the save whose callback has made it, up to the commit" do
      Note.write("a", after_save: -> { f { Note.write("saved") } }, before_commit: -> { f { Note.write("late") } })
      failing = -> { await(f { Note.write("lost") }) && raise(IOError) }
      expect { Note.write("b", after_save: failing) }.to raise_error(IOError)
      expect(Note.texts).to eq %w[a late saved]
    end

    it "is outside the transaction whose after_commit or after_rollback has made it" do
      inside = []
      look = -> { inside << await(f { Note.current_transaction.open? }) }
      Note.write("a", after_commit: look)
      Note.transaction { Note.write("b", after_rollback: look) && roll_back }
      Note.transaction { savepoint { Note.write("c", after_rollback: look) && roll_back } }
      expect(inside).to eq [false, false, true]
    end

    it "stops the commit with the first failure that nothing has read" do
      expect do
        Note.transaction do
          Note.write("a")
          f { raise IOError }
          f { raise KeyError }
        end
      end.to raise_error(IOError)
      expect([Note.texts, Note.fired]).to eq [[], ["after_rollback a"]]
    end

    it "does not stop it with a failure that was rescued" do
      Note.transaction do
        Note.write("a")
        expect { await(f { raise IOError }) }.to raise_error(IOError)
      end
      expect(Note.texts).to eq %w[a]
    end

    it "rolls it back with ActiveRecord::Rollback" do
      Note.transaction { Note.write("a") && f { roll_back } }
      expect(Note.texts).to be_empty
    end

    it "gives its creator the error with which the database has ended the transaction" do
      expect do
        Note.transaction do
          Note.write("a")
          await(JFuture.on_success(failed = f { Note.write("a") }) { nil }.on_complete { nil }) && failed
          Note.count
        end
      end.to raise_error(ActiveRecord::RecordNotUnique)
    end

    it "serves a creator that waits on a Queue" do
      counts = Queue.new
      Note.transaction do
        Note.write("a")
        f { counts << savepoint { Note.write("b") && Note.count } }
        expect(counts.pop).to eq 2
      end
    end

    it "is inside the transactions of several databases" do
      Note.transaction do
        archived do
          Note.transaction do
            await(f { Note.write("archive") && ActiveRecord::Base.connected_to(shard: :default) { Note.write("a") } })
            roll_back
          end
        end
      end
      expect([Note.texts, archived { Note.texts }]).to eq [%w[a], []]
    end

    it "is inside one that was begun by hand" do
      Note.lease_connection.begin_transaction(joinable: false)
      await(f { Note.write("a") })
      Note.lease_connection.rollback_transaction
      expect(Note.texts).to be_empty
    end

    it "and its creator see each other's writes, with the query cache on" do
      counts = in_request do
        Note.transaction { [Note.count, await(f { Note.count && Note.write("a") && Note.count }), Note.count] }
      end
      expect(counts).to eq [0, 1, 1]
    end

    it "may open one of its own, which its own blocks are inside" do
      await(f(executor: new_pool) { Note.transaction { await(f { Note.write("a") }) && roll_back } })
      expect(Note.texts).to be_empty
    end
  end

  it "overlaps with the others in all but its statements" do
    barrier = java.util.concurrent.CyclicBarrier.new(4)
    Note.transaction do
      3.times { |n| JFuture.new { Note.write("before #{n}") && barrier.await && Note.write("after #{n}") } }
      Note.count && barrier.await
    end
    expect(Note.count).to eq 6
  end

  it "cannot give its creator's connection away" do
    Note.transaction do
      await(JFuture.new { Note.release_connection && Note.write("a") })
      expect(checked_out).to eq 1
      roll_back
    end
    expect(Note.texts).to be_empty
  end

  it "is cancelled before a rollback, and has ended by then" do
    ended = []
    block = nil
    Note.transaction do
      block = JFuture.new(interruptible: true) do
        gate.pass(Note.write("a"))
      ensure
        ended << Note.fired
      end
      gate.arrival && roll_back
    end
    expect([JFuture.outcome(block).state, ended, Note.fired]).to eq [:cancelled, [[]], ["after_rollback a"]]
  end

  it "is inside with each attempt, each item of a stream, and in inline mode" do
    require "j_future/testing"
    made_outside = JFuture.stream(%w[s t]) { |text| Note.write(text) }
    Note.transaction do
      JFuture.retrying(backoff_millis: 1) { |n| Note.write("attempt #{n}") && n < 2 && raise(IOError) }
      savepoint { JFuture::Testing.inline! { JFuture.new { Note.write("inline") } } }
      made_outside.to_a
      expect(Note.count).to eq 5
      roll_back
    end
    expect(Note.texts).to be_empty
  end

  it "does not stop the commit if it loses in JFuture.any, unless all do" do
    Note.transaction { Note.write("a") && await(JFuture.any(JFuture.new { 1 }, JFuture.new { raise IOError })) }
    expect { Note.transaction { Note.write("b") && JFuture.any(JFuture.new { raise IOError }) } }
      .to raise_error(JFuture::AggregateError)
    expect(Note.texts).to eq %w[a]
  end

  describe "whose read has timed out" do
    def late_writer(**options) = JFuture.new(**options) { @error = gate.pass(true) && error_in { Note.write("late") } }

    def interrupt_when_waiting(reader) = Thread.new { until_stuck(reader, ".Wait") || reader.raise(Timeout::Error) }

    def error_in
      yield
    rescue StandardError => e
      e
    end

    {
      "by await" => -> { JFuture.await(late_writer, timeout_millis: 1) },
      "by its access timeout" => -> { late_writer(access_timeout_millis: 1).to_s },
      "in a callback" => -> { JFuture.on_success(late_writer(access_timeout_millis: 1)) { nil }.to_s },
      "in a combinator" => -> { JFuture.await(JFuture.all(late_writer), timeout_millis: 1) },
      "in its parent" => -> { JFuture.await(JFuture.new { late_writer.to_s }, timeout_millis: 1) },
      "by Timeout's interrupt" => -> { interrupt_when_waiting(Thread.current) && late_writer.to_s }
    }.each do |way, read|
      it "#{way} is not waited for, and writes nothing" do
        Note.transaction do
          Note.write("a")
          expect(error_in { instance_exec(&read) }).to be_a(TimeoutException).or be_a(Timeout::Error)
        end
        finish_blocks
        expect([Note.texts, @error]).to match [%w[a], be_nil.or(be_a(JFuture::CancelledError))]
      end
    end

    it "counts again if it ends in time" do
      creator = Thread.current
      Note.transaction do
        slow = JFuture.new { gate.pass.then { unread(JFuture.new { until_stuck(creator) || Note.write("child") }) } }
        expect { await(slow, timeout_millis: 1) }.to raise_error(TimeoutException)
        gate.open && wait_until { slow.is_done? }
      end
      expect(Note.texts).to eq %w[child]
    end
  end

  describe "is outside" do
    def inside? = Note.current_transaction.open?

    it "if it is detached, whichever function has made it" do
      require "j_future/testing"
      seen = Note.transaction do
        await(JFuture.all(JFuture.new(detached: true) { inside? }, JFuture.retrying(detached: true) { inside? },
                          JFuture.map([1], detached: true) { inside? }.first,
                          JFuture.stream([1], detached: true) { inside? }.first,
                          JFuture.new { 1 }.on_complete(detached: true) { inside? },
                          JFuture.on_success(1, detached: true) { inside? },
                          JFuture.recover(JFuture.new(detached: true) { raise }, detached: true) { inside? },
                          JFuture.new(detached: true) { JFuture.new { inside? } },
                          JFuture::Testing.inline! { JFuture.new(detached: true) { inside? } }))
      end
      expect(seen).to eq [false] * 9
    end

    it "and stays after a rollback, if it is detached" do
      Note.transaction { await(JFuture.new(detached: true) { Note.write("audit") }) && roll_back }
      expect(Note.texts).to eq %w[audit]
    end

    it "if it is a periodic job or an actor's call" do
      seen = Queue.new
      actor = JFuture::Actor.new(-> { inside? })
      Note.transaction do
        job = JFuture.every(interval_millis: 1) { seen << inside? }
        expect([await(actor.call), seen.pop]).to eq [false, false]
        JFuture.cancel(job)
      end
    end

    it "if it starts after the end, which does not wait for it" do
      promise = JFuture::Promise.new
      late = Note.transaction do
        [JFuture.new(lazy: true) { inside? }, promise.future.on_complete { inside? },
         JFuture.new { promise.future }.on_complete { inside? }, JFuture.new(delay_millis: 600_000) { inside? }]
      end
      promise.fulfill(1)
      expect([*await(JFuture.all(late.first(3))), JFuture.cancel(late.last)]).to eq [false, false, false, true]
    end

    it "only then: a lazy or a delayed one that starts in time is inside" do
      seen = Note.transaction do
        await(JFuture.all(JFuture.new(lazy: true) { inside? }, JFuture.new(delay_millis: 1) { inside? }))
      end
      expect(seen).to eq [true, true]
    end
  end

  it "refuses a detached: that is neither true nor false, or false where it cannot hold" do
    expect { JFuture.new(detached: 1) { 1 } }.to raise_error(ArgumentError, /detached must be true or false/)
    expect { JFuture.every(interval_millis: 1, detached: false) { 1 } }.to raise_error(ArgumentError, /must be true/)
  end
end
