# frozen_string_literal: true

require_relative "rails_helper"
require_relative "support/notes"

RSpec.describe "a job" do
  include_context "with notes"

  let(:log) { Queue.new }

  def logged = Array.new(log.size) { log.pop }

  # Performs a job whose class has that body.
  def perform(body = nil, &work)
    type = Class.new(ActiveJob::Base) { define_method(:perform) { work.call } }
    stub_const("SpecJob", type)
    type.class_exec(log, &body) if body
    in_request { type.perform_now }
  end

  # A block calls this to go on only when the job can get no further without it.
  let!(:late) { Thread.current.then { |job| -> { until_stuck(job) if Thread.current != job } } }

  both_ways do
    it "ends after its futures and theirs, before its after_perform" do
      perform(proc { |log| after_perform { log << :after } }) do
        f { late.call || unread(after(f { 1 }) { log << :nested }) }
        nil
      end
      expect(logged).to eq %i[nested after]
    end

    it "gives a failure to discard_on" do
      perform(proc { |log| discard_on(IOError) { |_, error| log << error.message } }) do
        each_of([1, 2]) { |n| raise IOError, "item #{n}" if n == 2 }
      end
      expect(logged).to eq ["item 2"]
    end

    it "gives a failure to retry_on" do
      perform(proc { retry_on IOError }) { unread(f { late.call || raise(IOError) }) }
      expect(ActiveJob::Base.queue_adapter.enqueued_jobs.pop).to include("job_class" => "SpecJob", "executions" => 1)
    end

    it "raises the first of its failures" do
      expect { perform { [f { late.call || raise(IOError) }, f { raise KeyError }] } }.to raise_error(IOError)
    end

    it "owns the futures of its callbacks" do
      spec = self
      expect { perform(proc { after_perform { spec.f { raise IOError } } }) { 1 } }.to raise_error(IOError)
    end

    it "can be performed by many blocks at once, each with futures and a transaction of its own" do
      job = Class.new(ActiveJob::Base).tap { stub_const("SpecJob", _1) }
      spec = self
      job.define_method(:perform) do |n|
        Note.transaction { spec.f { Note.write("a#{n}") } } && spec.f do
          Note.write("b#{n}")
        end
      end
      in_request { await(each_of(1..24) { |n| job.perform_now(n) && nil }) }
      expect(Note.count).to eq 48
    end
  end

  it "logs the time of its futures" do
    events = published("perform.active_job") { perform { unread(JFuture.new { late.call || (log << :done) }) } }
    expect([events.size, logged]).to eq [1, [:done]]
  end

  it "does not raise a failure that it has read or recovered" do
    result = perform do
      error_of(JFuture.new { raise IOError })
      JFuture.recover(JFuture.new { raise IOError }) { :recovered }
    end
    expect(result).to eq :recovered
  end

  it "cancels its futures when it raises, and waits for them" do
    work = lambda do
      JFuture.new { gate.pass.then { wait_until { JFuture.cancelled? } || (log << :ended) } }
      gate.arrival && gate.open && raise(IOError)
    end
    expect { perform(&work) }.to raise_error(IOError)
    expect(logged).to eq [:ended]
  end

  it "leaves out what a transaction leaves out" do
    actor = JFuture::Actor.new(gate)
    others = perform do
      [JFuture.new(detached: true) { await(held) }, JFuture.new(lazy: true) { 1 }, JFuture.new(delay_millis: 60_000) do
                                                                                     1
                                                                                   end,
       JFuture.every(interval_millis: 60_000) { nil }, JFuture::Promise.new.future.on_complete { 1 }, actor.pass]
    end
    expect(others.map { JFuture.outcome(_1).state }).to all(eq(:pending))
    others.each { JFuture.cancel(_1) }
  end

  it "cancels a future whose read has timed out, and does not wait for it" do
    slow, = perform { [held(access_timeout_millis: 1)].each { error_of(_1) } }
    expect(JFuture.outcome(slow).state).to eq :cancelled
  end

  it "works on a pool of one that performs it" do
    pool = new_pool(1)
    await(on(pool) { perform { unread(on(pool) { log << :inner }) } })
    expect(logged).to eq [:inner]
  end

  it "owns its futures without Rails too", :process do
    result = in_process("-e", <<~RUBY)
      require "logger"
      require "j_future"
      require "active_support"
      require "active_job"
      ActiveJob::Base.logger = nil
      job = Class.new(ActiveJob::Base) do
        discard_on(IOError) { puts "discarded" }
        def perform = JFuture.new { raise IOError }
      end
      job.perform_now
    RUBY
    expect([result.out, result.err]).to eq ["discarded\n", ""]
  end
end
