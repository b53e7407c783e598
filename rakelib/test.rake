# frozen_string_literal: true

require "shellwords"

# The Rails specs get a process of their own, because Rails changes Ruby's core classes.
def rspec(env = {}, runs = [%w[--pattern spec/*_spec.rb], %w[spec/rails]])
  runner = '$0 = "rspec"; require "rspec/core"; RSpec::Core::Runner.invoke'
  runs = [ENV["SPEC"].shellsplit] if ENV.key?("SPEC")
  runs.each do |arguments|
    Toolchain.jruby("-e", runner, "--", *arguments, needs: %i[rspec concurrent rails h2], env: env)
  end
end

desc "Run JUnit on the core and RSpec on the Ruby API"
task test: %i[junit spec]

desc "Run JUnit on the core"
task :junit do
  # Maven does not compile the tests again for a core that an earlier run has compiled.
  rm_rf "target/test-classes", verbose: false
  Toolchain.maven "test"
end

desc "Run the specs; SPEC='spec/pools_spec.rb -e grows' picks some"
task(:spec) { rspec }

Toolchain::RUNTIMES.each do |name, env|
  desc "Run the specs on JRuby #{name}"
  task("spec:#{name}") { rspec(env) }
end

desc "Run the specs that reach furthest into JRuby on the oldest one that is supported"
task("spec:oldest") do
  topics = %w[future waiting lending isolation interruption ensure signals teardown transparency]
  rspec(Toolchain::OLDEST, [topics.map { |topic| "spec/#{topic}_spec.rb" }])
end

desc "Install the gem from a package and from git, outside the checkout, on JRuby 9.4 and 10.1"
task :install_check do
  Toolchain::RUNTIMES.values_at("9.4", "10.1").each { |env| sh env, "bash", ".ci/install_check" }
end
