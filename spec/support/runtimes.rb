# frozen_string_literal: true

require "open3"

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

  def in_process(*arguments)
    out, err, status = Open3.capture3(File.join(ROOT, "bin/jruby"), "-J-XX:TieredStopAtLevel=1", *arguments)
    Result.new(out, err, status.success?)
  end
end
