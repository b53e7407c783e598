# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/notes"

RSpec.describe "a future that ends early" do
  include_context "with notes"

  def cancel_at_gate(future) = gate.arrival && JFuture.cancel(future)

  it "does not hold up a rollback that begins before all its listeners have heard of that" do
    listener = new_gate
    Note.transaction do
      future = held
      JFuture.to_completable(future).when_complete { listener.pass }
      Thread.new { cancel_at_gate(future) }
      listener.arrival && Note.write("a")
      raise ActiveRecord::Rollback
    end
    expect(Note.count).to eq 0
  end

  {
    "a transaction" => -> { Note.transaction { gate.pass(Note.write("a")) } },
    "a later save" => -> { gate.pass(true) && Note.write("a") },
    "a write outside any transaction" => -> { gate.pass(true) && Note.insert_all([{ text: "a" }]) },
    "a write in a query" => -> { gate.pass(true) && sql("WITH w AS (INSERT INTO notes DEFAULT VALUES) SELECT 1") },
    "a save whose before_commit is running" => -> { Note.write("a", before_commit: -> { gate.pass }) }
  }.each do |what, work|
    it "does not commit #{what}" do
      expect(cancel_at_gate(JFuture.new { instance_exec(&work) })).to be true
      finish_blocks
      expect([Note.count, Note.fired.grep(/commit/), checked_out]).to eq [0, [], 0]
    end
  end

  it "commits nothing after its deadline" do
    late = JFuture.new(deadline_millis: 100) { Note.transaction { gate.pass(Note.write("a")) } }
    expect(error_of(late)).to be_a TimeoutException
    finish_blocks
    expect(Note.texts).to be_empty
  end

  it "writes nothing more to a shared transaction" do
    tried = Queue.new
    Note.transaction do
      cancel_at_gate(JFuture.new do
        gate.pass(true) && Note.write("a")
      ensure
        tried << true
      end)
      gate.open && tried.pop
    end
    expect(Note.texts).to be_empty
  end

  it "can still record that, with a detached block" do
    recorded = Queue.new
    cancel_at_gate(JFuture.new { gate.pass(true) && (recorded << JFuture.new(detached: true) { Note.write("audit") }) })
    gate.open && await(recorded.pop)
    expect(Note.texts).to eq %w[audit]
  end

  describe "while it commits" do
    def committing(text = "a")
      Note.write(text, after_commit: -> { gate.pass(true) && Note.write("#{text} too") }).text
    end

    { "a block" => ->(work) { JFuture.new(&work) }, "an attempt" => ->(work) { JFuture.retrying { work.call } },
      "a map" => ->(work) { JFuture.map([1]) { work.call } } }.each do |kind, start|
      it "reports the real outcome of #{kind}" do
        future = start.call(-> { committing })
        expect([cancel_at_gate(future), future.is_done?]).to eq [false, false]
        gate.open
        expect([*await(future), Note.texts]).to eq ["a", ["a", "a too"]]
      end
    end

    it "reports it if the deadline passes during the statement" do
      note = Note.write("a")
      future = Note.transaction do
        note.lock!
        waiting = JFuture.new(detached: true) { Note.update_all(count: 1) }
        wait_until { ask("count(*) FROM pg_locks WHERE NOT granted").positive? }
        expect(JFuture.cancel(waiting)).to be false
        [waiting]
      end.first
      expect([await(future), note.reload.count]).to eq [1, 1]
    end

    it "reports it after a deadline too" do
      passed = JFuture::Promise.new
      future = JFuture.new(deadline_millis: 2_000) { committing }
      gate.arrival
      JFuture.new(delay_millis: 2_000) { passed.fulfill(true) }
      await(passed.future) && gate.open
      expect(await(future)).to eq "a"
    end

    { "commits again" => -> { Note.write("b") }, "waits" => -> { JFuture::Promise.new.future.to_s },
      "asks" => -> { loop { JFuture.check_cancelled! } }, "is interruptible" => -> { sleep },
      "returns a future" => -> { JFuture::Promise.new.future } }.each do |what, rest|
      it "ends after all if it then #{what}" do
        future = JFuture.new(interruptible: what == "is interruptible") { committing && rest.call }
        cancel_at_gate(future)
        gate.open
        expect([error_of(future).class, Note.texts]).to eq [JFuture::CancelledError, ["a", "a too"]]
      end
    end

    it "starts no further items of a map" do
      future = JFuture.map(%w[a b], concurrency: 1) { |text| committing(text) }
      cancel_at_gate(future)
      gate.open
      expect(error_of(future)).to be_a JFuture::CancelledError
      finish_blocks
      expect(Note.texts).to eq ["a", "a too"]
    end
  end
end
