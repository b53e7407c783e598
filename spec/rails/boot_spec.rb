# frozen_string_literal: true

require_relative "rails_helper"

RSpec.describe "booting", :process do
  let(:app) { File.join(__dir__, "app") }

  def bare_app(first, second, settings: nil, code: nil)
    with_runtime do |runtime|
      runtime.run_scriptlet(<<~RUBY)
        require "logger"
        require "#{first}"
        require "#{second}"
        class Bare < Rails::Application
          config.root = "#{app}/config"
          config.eager_load = false
          config.logger = Logger.new($stdout, level: :warn, formatter: ->(*, text) { "\#{text.lines.first.chomp}\\n" })
          def secret_key_base = "not a secret"
          #{settings}
        end
        Bare.initialize!
        #{code}
        nil
      RUBY
    end
  end

  [%w[j_future rails], %w[rails j_future]].each do |order|
    it "works with #{order.join(" before ")}, and without Active Record" do
      result = bare_app(*order, settings: "config.j_future.drain_timeout_millis = 1", code: <<~RUBY)
        p Time.use_zone("Tokyo") { JFuture.new { [Rails.application.executor.active?, Time.zone.name] } }
        p defined?(ActiveRecord), JFuture.new(delay_millis: 30) { :waited }
        JFuture.new { sleep }
      RUBY
      expect(result.out).to eq "[true, \"Tokyo\"]\nnil\n:waited\n"
    end
  end

  it "works when required after the application has booted, and with I18n absent" do
    result = bare_app("rails", "json", code: <<~RUBY)
      Object.send(:remove_const, :I18n)
      require "j_future"
      p JFuture.new { Rails.application.executor.active? }
    RUBY
    expect(result.out).to eq "true\n"
  end

  it "loads nothing of Rails' or of the Railtie without Rails" do
    expect(in_runtime("p $LOADED_FEATURES.grep(%r{railtie|j_future/rails/|active_support})").out).to eq "[]\n"
  end

  it "runs blocks inline where the application allows no concurrency" do
    result = bare_app("rails", "j_future", settings: "config.allow_concurrency = false", code: <<~RUBY)
      Rails.application.executor.wrap { p JFuture.new { Thread.current } == Thread.current }
    RUBY
    expect(result.out).to eq "true\n"
  end

  it "then refuses periodic jobs and rates, which that mode cannot keep, unless a test has asked for it" do
    result = bare_app("rails", "j_future", settings: "config.allow_concurrency = false", code: <<~RUBY)
      require "j_future/testing"
      JFuture::ExecutorFactory.create_throttled(name: :paced, per_second: 1)
      [-> { JFuture.every(interval_millis: 1) { 1 } }, -> { JFuture.new(executor: :paced) { 1 } }].each do |start|
        JFuture::Testing.inline! { JFuture.cancel(start.call) }
        start.call
      rescue ThreadError => e
        puts e.message
      end
    RUBY
    expect(result.out.lines).to match [/A periodic job needs threads/, /A throttle with a rate needs threads/]
  end

  describe "with failures that nothing reads" do
    let(:code) { "$kept = [IOError.new('ruby'), java.io.IOException.new('java')].map { |e| JFuture.new { raise e } }" }

    it "sends them to Rails.error" do
      subscriber = <<~RUBY
        Rails.error.subscribe(Class.new { def report(e, handled:, **) = print("\#{[e.class, handled]}\\n") }.new)
      RUBY
      expect(bare_app("rails", "j_future", code: subscriber + code).out.lines(chomp: true))
        .to contain_exactly("[IOError, false]", "[RuntimeError, false]")
    end
  end

  def warnings_at_boot(preparation)
    with_runtime { |runtime| runtime.run_scriptlet(<<~RUBY) }.err.lines.grep(/j_future:/)
      require "logger"
      require "active_record"
      #{preparation}
      require "#{app}/config/application"
      Rails.application.initialize!
      [ActiveRecord::Base, ActionView::Base, ActiveJob::Base, ActionController::Base, ActionMailer::Base].each(&:name)
      raise "futures do not work" unless JFuture.new { 1 } == 1
    RUBY
  end

  it "says nothing on this Rails" do
    expect(warnings_at_boot("")).to eq []
  end

  it "says what breaks on a Rails that lacks a part" do
    expect(warnings_at_boot(<<~RUBY)).to match [/lacks a part .*starve .*adopt_connection/]
      ActiveRecord::ConnectionAdapters::AbstractAdapter
      ActiveRecord::ConnectionAdapters::ConnectionPool.remove_method(:adopt_connection)
    RUBY
  end

  it "says the same of a private method whose parameters have changed, but not of one that a gem has wrapped" do
    expect(warnings_at_boot(<<~RUBY)).to contain_exactly(/starve .*adopt_connection has other/, /reload .*sharing\?/)
      ActiveRecord::ConnectionAdapters::AbstractAdapter
      pool = ActiveRecord::ConnectionAdapters::ConnectionPool
      pool.class_eval { private def adopt_connection(connection, fair: true) = nil }
      pool.prepend(Module.new { private def acquire_connection(*args) = super })
      require "active_support/concurrency/share_lock"
      ActiveSupport::Concurrency::ShareLock.class_eval { private def busy_for_sharing?(purpose, owner = nil) = false }
    RUBY
  end

  it "says so if the reload lock no longer describes its holders as it did" do
    expect(warnings_at_boot(<<~RUBY)).to match [/reload may hang.*raw_state has no sharing/]
      require "active_support/concurrency/share_lock"
      ActiveSupport::Concurrency::ShareLock.prepend(Module.new do
        def raw_state = super { |all| yield all.transform_values { _1.except(:sharing) } }
      end)
    RUBY
  end

  it "refuses an extra_connections that is neither true nor false" do
    expect { bare_app("rails", "j_future", settings: "config.j_future.extra_connections = 'false'") }
      .to raise_error(/config.j_future.extra_connections must be true or false, not "false"/)
  end

  it "passes transactional tests under minitest/autorun, and drains afterwards" do
    result = in_process(File.join(app, "transactional_test.rb"))
    expect(result.out).to match(/^7 runs, \d+ assertions, 0 failures, 0 errors.*^drained$/m), result.out + result.err
    expect(result.success).to be true
  end

  [%w[j_future rails], %w[rails j_future]].each do |order|
    it "fails on a Rails before 7.2 with a sentence that says what to do, with #{order.join(" before ")}" do
      result = with_runtime { |runtime| runtime.run_scriptlet(<<~RUBY) }
        %w[logger rails/version].each { |name| require name }
        def Rails.gem_version = Gem::Version.new("7.1.6")
        begin
          #{order}.each { |name| require name }
          class Old < Rails::Application; end
          Old.initialize!
        rescue RuntimeError => e
          puts e.message
        end
      RUBY
      expect(result.out)
        .to eq "This j_future needs Rails 7.2 or later, so stay on j_future 1.2 while you use Rails 7.1.6.\n"
    end
  end
end
