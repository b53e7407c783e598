# frozen_string_literal: true

require_relative "support/spec_run"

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

desc "Run the specs of the gem's RuboCop cop, on the Ruby that Debian's rubocop package has"
task :cop do
  load_path = [File.join(Toolchain::ROOT, "lib"), *Toolchain::LIBRARIES.load_path(:rspec)]
  env = { "RUBYLIB" => load_path.join(":"), "LC_ALL" => "C.UTF-8",
          "REDMINE_SOURCE" => Toolchain::LIBRARIES.debian("trixie").source("redmine") }
  # Rake would take a bare "ruby" for the JRuby that it is running on.
  sh(env, File.join(Programs.directory_of("ruby"), "ruby"), *SpecRun::RSPEC, "--options", File::NULL, "spec/rubocop")
end
