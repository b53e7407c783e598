# frozen_string_literal: true

require_relative "rails_helper"

RSpec.describe "errors under Rails" do
  let(:reports) { Queue.new }
  let(:subscriber) do
    Struct.new(:reports) { def report(error, context:, **) = reports << [error, context, Current.user] }.new(reports)
  end

  around do |example|
    TestApplication::LOG.string = +""
    Rails.error.subscribe(subscriber)
    example.run
  ensure
    Rails.error.unsubscribe(subscriber)
  end

  def reported = Array.new(reports.size) { reports.pop.first }

  def error_page(action)
    shown = { "action_dispatch.show_exceptions" => :all, "action_dispatch.show_detailed_exceptions" => true }
    allow(Rails.application).to receive(:env_config).and_return(Rails.application.env_config.merge(shown))
    Rack::MockRequest.new(Rails.application).get("/act", "spec.hook" => action, "HTTP_ACCEPT" => "text/html")
  end

  {
    "a deadline" => [TimeoutException, "the deadline of 1 ms passed", -> { held(deadline_millis: 1).size }],
    "an access timeout" => [TimeoutException, "timed out after 1 ms", -> { held(access_timeout_millis: 1).size }],
    "a refusal" => [Rejected, "is shut down", -> { on(new_pool(1).tap(&:shutdown)) { 1 } }]
  }.each do |name, (type, text, cause)|
    describe name do
      define_method(:provoke, &cause)
      let(:line) { "errors_spec.rb:#{cause.source_location.last}" }

      it "shows as itself on the error page, in the log and in Rails.error, with the reader's line" do
        page = error_page(->(_) { provoke })
        expect([page.status, page.body, TestApplication::LOG.string])
          .to match [500, include(type.name, text, line), include(type.name, text)]
        expect(reported).to match [be_an_instance_of(type)]
      end

      it "shows on the error page of a template" do
        page = error_page(->(controller) { controller.render(inline: "<%= a.call %>", locals: { a: -> { provoke } }) })
        expect([page.status, page.body]).to match [500, include(type.name, text)]
      end

      it "fails a job as itself" do
        HookJob.hook = -> { provoke }
        expect { Rails.logger.log_at(:info) { ActiveJob::Base.execute(HookJob.new.serialize) } }
          .to raise_error(type, include(text))
        expect(TestApplication::LOG.string).to include("Error performing HookJob", type.name, "hook_job.rb:")
        expect(reported).to match [be_an_instance_of(type)]
      end

      it "is found by retry_on, and by each rescue clause that finds a Java exception" do
        HookJob.hook = -> { provoke }
        stub_const("RetriedJob", Class.new(HookJob) { retry_on type }).perform_now
        expect(ActiveJob::Base.queue_adapter.enqueued_jobs.pop).to include(job: RetriedJob)
        [type, java.lang.Exception, StandardError, Exception].each do |rescued|
          provoke
        rescue rescued => e
          expect([e.class, e.backtrace_locations.map(&:to_s)]).to match [type, include(/#{line}/)]
        end
      end
    end
  end

  it "leaves the frames of a TimeoutException that other code has raised" do
    unstarted = java.util.concurrent.FutureTask.new { 1 }
    error = error_of(JFuture.new { unstarted.get(0, java.util.concurrent.TimeUnit::DAYS) })
    expect(error.backtrace.first).to include "FutureTask"
  end

  describe "that nothing reads", :scale do
    def own = /unread|of 3 ms/

    # This is the Railtie's handler, for this example's failures alone. boot_spec.rb checks that the Railtie sets it.
    before do
      instrumentation = JFuture.const_get(:Instrumentation)
      JFuture.on_unhandled_error { |error| instrumentation.report(error) if own.match?(error.message) }
    end

    after { JFuture.on_unhandled_error { nil } }

    it "are reported in their request's context, also a deadline" do
      in_request do
        Current.user = "ada"
        Rails.error.set_context(request: 7)
        [JFuture.new { raise EOFError, "unread" }, held(deadline_millis: 3)].each { |f| wait_until { f.is_done? } }
        nil
      end
      gate.open
      java.lang.System.gc while reports.size < 2
      seen = Array.new(2) { reports.pop }.to_h { |error, *context| [error.message[own], [error.class, *context]] }
      expect(seen.values_at("unread", "of 3 ms"))
        .to eq [[EOFError, { request: 7 }, "ada"], [TimeoutException, { request: 7 }, "ada"]]
    end
  end
end
