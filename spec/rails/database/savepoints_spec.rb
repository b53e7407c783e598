# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/notes"

RSpec.describe "savepoints in a shared transaction" do
  include_context "with notes"

  both_ways do
    it "undo the blocks that were made in them, and no others" do
      Note.transaction do
        f { Note.write("before") }
        savepoint { await(f { Note.write("inside") }) && roll_back }
        savepoint { f { Note.write("kept") } }
      end
      expect(Note.fired).to eq ["after_commit before", "after_commit kept", "after_rollback inside"]
      expect(Note.texts).to eq %w[before kept]
    end

    it "of many blocks undo only their own" do
      Note.transaction do
        each_of(0...20) { |n| savepoint { await(f { Note.write("item #{n}") }) && n.odd? && roll_back } }
        20.times { |n| Note.write("own #{n}") }
      end
      expect(Note.texts.grep(/item/)).to match_array((0...20).step(2).map { "item #{_1}" })
      expect(Note.texts.grep(/own/).size).to eq 20
    end

    it "end with a failure that nothing has read, which their transaction can rescue" do
      Note.transaction do
        Note.write("a")
        expect { savepoint { Note.write("b") && f { Note.write("a") } } }.to raise_error(ActiveRecord::RecordNotUnique)
      end
      expect(Note.texts).to eq %w[a]
    end
  end

  it "of the creator wait for an earlier block, and do not swallow its write" do
    creator = Thread.current
    Note.transaction do
      JFuture.new { until_stuck(creator) || Note.write("early") }
      savepoint { Note.write("inside") && roll_back }
    end
    expect(Note.texts).to eq %w[early]
  end

  it "of a block keep the creator's write out" do
    creator = Thread.current
    Note.transaction do
      JFuture.new { savepoint { Note.write("inside") && gate.pass.then { until_stuck(creator) || roll_back } } }
      gate.arrival && gate.open
      Note.write("own")
    end
    expect(Note.texts).to eq %w[own]
  end

  it "of a block may read an earlier block, which needs the connection" do
    later = Queue.new
    Note.transaction do
      early = JFuture.new { until_stuck(later.pop) || Note.write("early") }
      JFuture.new { (later << Thread.current) && savepoint { Note.write("after #{early.text}") && roll_back } }
    end
    expect(Note.texts).to eq %w[early]
  end

  it "take in a lazy block that is first read there" do
    require "j_future/testing"
    Note.transaction do
      lazy = [JFuture.new(lazy: true) { Note.write("a") },
              JFuture::Testing.inline! { JFuture.new(lazy: true) { Note.write("b") } }]
      savepoint { lazy.each { await(_1) } && roll_back }
      await(savepoint { [JFuture.new(lazy: true) { Note.write("outer") }] }.first)
      expect(Note.texts).to eq %w[outer]
      roll_back
    end
    expect(Note.texts).to be_empty
  end

  it "raise where a block's work would be split between the inside and the outside" do
    expect do
      Note.transaction do
        slow = JFuture.new { gate.pass(Note.write("first")) && Note.write("second") }
        gate.arrival
        expect { await(slow, timeout_millis: 1) }.to raise_error(TimeoutException)
        savepoint { gate.open && await(slow) }
      end
    end.to raise_error(JFuture::DeadlockError, /outside a savepoint/)
  end

  describe "of a block that is cancelled" do
    def cancel_halfway(**options)
      block = JFuture.new(**options) { savepoint { gate.pass(Note.write("half")) && Note.write("rest") } }
      gate.arrival && JFuture.cancel(block)
    end

    it "are rolled back by the block, if it gets there first" do
      Note.transaction do
        cancel_halfway
        gate.open && Note.write("own")
      end
      expect([Note.texts, Note.fired.grep(/half/)]).to eq [%w[own], ["after_rollback half"]]
    end

    it "are rolled back at the transaction's end, which does not wait for the block" do
      Note.transaction do
        Note.write("own")
        cancel_halfway
      end
      expect([Note.texts, Note.fired]).to eq [%w[own], ["after_commit own", "after_rollback half"]]
      Note.transaction { Note.write("next") && finish_blocks }
      expect([Note.texts, Note.fired]).to eq [%w[next own], ["after_commit next"]]
    end

    it "are rolled back if it is interrupted" do
      Note.transaction do
        cancel_halfway(interruptible: true)
        Note.write("own")
      end
      expect(Note.texts).to eq %w[own]
    end
  end
end
