# frozen_string_literal: true

require_relative "rails_helper"
require "j_future/testing"

RSpec.describe "instrumentation" do
  def three_queries_in_futures
    nested = JFuture.new { JFuture.new { Person.where(id: 1).count } + 1 }
    await(JFuture.all(nested, JFuture.new { Person.all }, settled(1).on_complete { Person.first }))
  end

  describe "the log line" do
    def request_payload(&action)
      published("process_action.action_controller") do
        get("/hook", {}, "spec.hook" => action)
      end.last
    end

    it "has the time of a request's futures, and of no other request's" do
      expect(request_payload { three_queries_in_futures }[:db_runtime]).to be_positive
      expect(request_payload { await(JFuture.new { 1 }) }[:db_runtime].to_f).to eq 0
    end

    it "counts each query once, wherever it ran" do
      payload = request_payload do
        Pet.count && three_queries_in_futures && await(JFuture.new { 2.times { Pet.count } })
        JFuture::Testing.inline! { JFuture.new { Pet.first } }
      end
      expect(DashboardsController.log_process_action(payload).last).to match(/Record: \S+ \(7 queries, 1 cached\)/)
    end

    it "has the time of a job's futures" do
      HookJob.hook = -> { three_queries_in_futures }
      expect(published("perform.active_job") { HookJob.perform_now }.last[:db_runtime]).to be_positive
    end
  end

  describe "run.j_future" do
    def payload_of_run(&block)
      payloads = []
      ActiveSupport::Notifications.subscribed(->(*, payload) { payloads << payload }, "run.j_future", &block)
      payloads.last
    end

    it "is published for each run, with its duration, in the block's context" do
      seen = Queue.new
      subscriber = ActiveSupport::Notifications.subscribe("run.j_future") do |event|
        seen << [event, Current.user, Person.count]
      end
      Current.user = "ada"
      await(JFuture.new { sleep 0.01 })
      event, user = seen.pop(true)
      expect([user, event.duration, checked_out]).to match ["ada", be >= 10, 0]
      expect(event.payload).to match(executor: :default, source: /instrumentation_spec/, state: :fulfilled,
                                     queued_millis: be >= 0, run_millis: be >= 10)
    ensure
      ActiveSupport::Notifications.unsubscribe(subscriber)
    end

    it "has the state of a block that fails, or is cancelled, and no error of its own" do
      expect(payload_of_run { expect(error_of(JFuture.new { raise IOError })).to be_a IOError })
        .to include(state: :failed).and(satisfy { |payload| !payload.key?(:exception) })
      states = Queue.new
      ActiveSupport::Notifications.subscribed(->(*, payload) { states << payload[:state] }, "run.j_future") do
        running = held
        gate.arrival && JFuture.cancel(running)
        gate.open
        expect(states.pop).to be :cancelled
      end
    end

    it "costs no second run of the executor's hooks" do
      executor = Class.new(Rails.application.executor)
      hooks = Queue.new
      executor.to_run { hooks << :run }
      executor.to_complete { hooks << :complete }
      allow(Rails.application).to receive(:executor).and_return(executor)
      payload = payload_of_run { await(JFuture.new { 1 }) }
      expect([payload[:state], Array.new(hooks.size) { hooks.pop }]).to eq [:fulfilled, %i[run complete]]
    end

    it "does not let a listener that fails at the start keep the block from running" do
      listener = Class.new do
        def start(*) = raise(IOError)
        def finish(*) = nil
      end
      subscriber = ActiveSupport::Notifications.subscribe("run.j_future", listener.new)
      expect(await(JFuture.new { 1 })).to eq 1
    ensure
      ActiveSupport::Notifications.unsubscribe(subscriber)
    end

    it "does not let a listener harm the future" do
      ActiveSupport::Notifications.subscribed(->(*) { raise IOError }, "run.j_future") do
        expect(await(JFuture.new { 1 })).to eq 1
      end
    end
  end
end
