# frozen_string_literal: true

require_relative "rails_helper"
require "minitest"
require "active_support/testing/assertions"
require "active_support/testing/error_reporter_assertions"

RSpec.describe "what Rails collects or checks around a piece of code" do
  around { |example| in_request { example.run } }

  def in_test(assertions, &block)
    Class.new(Minitest::Test).include(ActiveSupport::Testing::Assertions, assertions).new("spec").instance_exec(&block)
  end

  it "includes that a fragment must not be cached" do
    action = proc do
      self.perform_caching = true
      render inline: '<% cache "k", skip_digest: true do %><%= JFuture.new { render "private" } %><% end %>'
    end
    expect { page(&action) }.to raise_error(/can't be fragment cached/)
    expect(Rails.cache.read("views/k")).to be_nil
  ensure
    PagesController.perform_caching = ActionController::Base.perform_caching
  end

  describe "for an assertion" do
    let(:errors) { ActiveSupport::Testing::ErrorReporterAssertions }
    let(:report) { -> { await(JFuture.new { JFuture.new { Rails.error.report(IOError.new, handled: true) } }) } }

    it "includes the errors that a block reports" do
      work = report
      expect { in_test(errors) { assert_no_error_reported(&work) } }.to raise_error(Minitest::Assertion)
      expect(in_test(errors) { assert_error_reported(IOError, &work) }.error).to be_a IOError
    end

    it "does not include them for another block's assertion" do
      quiet = JFuture.new(arg: gate) { |held| in_test(errors) { assert_no_error_reported { held.pass } } }
      gate.arrival
      report.call
      gate.open
      expect { await(quiet) }.not_to raise_error
    end

    it "includes a block's events", if: Rails.respond_to?(:event) do
      require "active_support/testing/event_reporter_assertions"
      work = -> { JFuture.await(JFuture.new { Rails.event.notify("spec.event") }) }
      expect { in_test(ActiveSupport::Testing::EventReporterAssertions) { assert_no_event_reported(&work) } }
        .to raise_error(Minitest::Assertion)
    end
  end

  it "includes every event of many blocks, for the Server-Timing header" do
    timing = ActionDispatch::ServerTiming.new(lambda do |_|
      JFuture.await(JFuture.map(1..20) { |n| 100.times { ActiveSupport::Notifications.instrument("b#{n}.#{_1}") } })
      [200, {}, []]
    end)
    header = timing.call({})[1].values.join
    expect(header.scan(/\bb\d+\.\d+;dur=/).uniq.size).to eq 2_000
  ensure
    ActionDispatch::ServerTiming.unsubscribe
  end

  it "includes a block's queries, for explain" do
    queries = Pet.collecting_queries_for_explain { await(JFuture.new { Pet.where(age: 1).to_a }) }
    expect(queries.map(&:first)).to match [/FROM "pets"/]
    expect(await(JFuture.new { Pet.count && ActiveRecord::ExplainRegistry.queries })).to eq []
  end

  it "does not include the notification that its creator is inside" do
    names = Queue.new
    ActiveSupport::Notifications.subscribed(->(event) { names << event.name }, /\.collectors\z/) do
      instrumenter = ActiveSupport::Notifications.instrumenter
      instrumenter.start("outer.collectors", {})
      own = await(JFuture.new { ActiveSupport::Notifications.instrument("inner.collectors") { instrumenter_id } })
      instrumenter.finish("outer.collectors", {})
      expect([names.pop, names.pop, own == instrumenter.id]).to eq ["inner.collectors", "outer.collectors", false]
    end
  end

  def instrumenter_id = ActiveSupport::Notifications.instrumenter.id

  it "does not include the local layer of a cache, which is not safe for threads" do
    cache = ActiveSupport::Cache::NullStore.new
    expect(cache.with_local_cache { await(JFuture.new { cache.send(:local_cache) }) }).to be_nil
  end

  it "is never held back from a block, and no key of Rails' is without a spec" do
    roots = [ActiveSupport::Cache, ActiveRecord::Base, ActionView::Base, ActionController::Base, ActiveJob::Base,
             ActionMailer::Base].map { Object.const_source_location(_1.name).first[%r{.*/lib/}] }
    code = roots.flat_map { |root| Dir["#{root}**/*.rb"] }.flat_map { File.binread(_1).lines.grep_v(/\A\s*#/) }.join
    keys = code.scan(/(?:IsolatedExecutionState|Thread\.current)\[:(\w+)\]/).flatten.uniq
    expect(keys - File.read(File.join(__dir__, "hooks/state_keys.txt")).lines.grep_v(/^#/).join.split).to eq []
    read_all = -> { keys.each { |key| ActiveSupport::IsolatedExecutionState[key.to_sym] }.size }
    expect(page { render plain: Pet.count && JFuture.new { read_all.call }.to_s }.body).to eq keys.size.to_s
  end
end
