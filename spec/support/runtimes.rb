# frozen_string_literal: true

require "fileutils"
require "open3"
require "tmpdir"

# Runs code where it has the gem to itself.
module Runtimes
  ROOT = File.expand_path("../..", __dir__)
  Result = Struct.new(:out, :err, :success)

  # A second JRuby runtime in this JVM, for the length of the block; its exit handlers run at the end.
  def with_runtime
    runtime = org.jruby.embed.ScriptingContainer.new(org.jruby.embed.LocalContextScope::SINGLETHREAD)
    runtime.load_paths = $LOAD_PATH.to_a
    out = runtime.output = java.io.StringWriter.new
    err = runtime.error = java.io.StringWriter.new
    begin
      yield runtime
    ensure
      runtime.terminate
    end
    Result.new(out.to_s, err.to_s, true)
  end

  def in_runtime(code) = with_runtime { |runtime| runtime.run_scriptlet("require 'j_future'\n#{code}\nnil") }

  # A copy of the gem's sources, which the block may edit.
  def with_checkout
    Dir.mktmpdir do |directory|
      FileUtils.cp_r(%w[lib ext].map { |name| File.join(ROOT, name) }, directory)
      yield directory
    end
  end

  def in_process(*arguments)
    tags = (RSpec.current_example || self.class).metadata
    raise "Tag an example that starts a process with :process" unless tags[:process]

    Open3.popen3(File.join(ROOT, "bin/jruby"), "-J-XX:TieredStopAtLevel=1", *arguments) do |input, *outputs, child|
      input.close
      texts = outputs.map { |output| Thread.new { output.read } }
      Result.new(*texts.map(&:value), child.value.success?)
    rescue Watchdog::Hang
      show_and_end(child.pid)
      raise
    end
  end

  # The project's own options and helpers are left out.
  def rspec_process(file)
    in_process("-e", '$0 = "rspec"; require "rspec/core"; RSpec::Core::Runner.invoke', "--", "--options", File::NULL,
               file)
  end

  private

  def show_and_end(pid)
    system(File.join(ENV_JAVA["java.home"], "bin/jstack"), pid.to_s)
    Process.kill(:KILL, pid)
  end
end
