# frozen_string_literal: true

RSpec.describe "the gem in its runtime" do
  it "lets a script exit with work in flight, and works inside at_exit", :process do
    result = in_process("-e", <<~RUBY)
      at_exit { puts JFuture.new { 20 }.on_complete { |n| n + 1 } + 0, $failed.message rescue puts $!.message }
      require "j_future"
      at_exit { puts JFuture.new { 1 } + 1 }
      JFuture.new { sleep }
      JFuture.new(access_timeout_millis: 3_600_000) { sleep }.on_complete { 1 }
      $failed = JFuture.new { raise "read by a handler that was registered first" }
      Thread.pass until $failed.is_done?
    RUBY
    expect(result).to have_attributes(out: "2\nread by a handler that was registered first\n", success: true)
    expect(result.err).not_to include "j_future"
  end

  it "leaves JRuby's table of threads alone once it exits, and still works in an EXIT trap", :process do
    result = in_process("-e", <<~RUBY)
      require "j_future"
      require "jruby"
      service = JRuby.runtime.thread_service
      table = service.java_class.declared_field("rubyThreadMap").tap { |field| field.accessible = true }.get(service)
      worker = JFuture.await(JFuture.new { java.lang.Thread.current_thread })
      trap("EXIT") do
        worker.join
        puts table.contains_key(worker), JFuture.new { 1 } + 1
      end
    RUBY
    expect(result).to have_attributes(out: "true\n2\n", success: true)
  end

  it "shares no pools between two runtimes in one JVM, and leaves no idle thread when one ends" do
    with_runtime do |first|
      first.run_scriptlet("require 'j_future'; JFuture::ExecutorFactory.create(name: :only_first); nil")
      worker = "JFuture.await(JFuture.new { java.lang.Thread.current_thread })"
      thread = nil
      with_runtime do |second|
        expect(second.run_scriptlet("require 'j_future'; JFuture::ExecutorFactory.get_executor(:only_first)")).to be_nil
        thread = second.run_scriptlet(worker)
        expect(thread).not_to eq first.run_scriptlet(worker)
      end
      thread.join
      expect(first.run_scriptlet("JFuture.new(executor: :only_first) { 1 } + 1")).to eq 2
    end
  end

  {
    "another Ruby" => ["Object.send(:remove_const, :RUBY_ENGINE); RUBY_ENGINE = 'ruby'", /this is ruby/],
    "an old JRuby" => ["Object.send(:remove_const, :JRUBY_VERSION); JRUBY_VERSION = '9.3.15.0'", /this is JRuby 9.3/],
    "an early 9.4" => ["Object.send(:remove_const, :JRUBY_VERSION); JRUBY_VERSION = '9.4.5.0'", /this is JRuby 9.4.5/],
    "an old Java" => ["Object.send(:remove_const, :ENV_JAVA); ENV_JAVA = Hash.new('1.8')", /this is Java 1.8/]
  }.each do |name, (disguise, complaint)|
    it "raises a LoadError under #{name}" do
      result = with_runtime do |runtime|
        runtime.run_scriptlet("#{disguise}; begin; require 'j_future'; rescue LoadError => e; puts e.message; end")
      end
      expect(result.out).to match(complaint).and include("needs JRuby 9.4.6 or later, on Java 17 or later")
    end
  end
end
