# frozen_string_literal: true

require_relative "support/maven"

desc "Run Spotless, Checkstyle and RuboCop (Debian's rubocop package)"
task :lint do
  Maven.run "--quiet", "spotless:check", "checkstyle:check"
  sh({ "RUBYLIB" => nil }, "rubocop")
end

desc "Run Error Prone with NullAway, and rbs validate (Debian's ruby package)"
task :types do
  Maven.run "-Ptypes", "compile"
  sh({ "RUBYLIB" => nil }, ENV.fetch("RBS", "rbs3.1"), "-I", "sig", "validate", "--silent")
end
