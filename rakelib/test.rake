# frozen_string_literal: true

require "shellwords"

RSPEC = ["-e", '$0 = "rspec"; require "rspec/core"; RSpec::Core::Runner.invoke', "--"].freeze

# The Rails specs' time goes on warming up, which the quick compiler alone does sooner. Choosing it also shrinks the
# code cache to 48 MB, which they overfill, so this restores the usual size.
QUICK_COMPILER = %w[-J-XX:TieredStopAtLevel=1 -J-XX:ReservedCodeCacheSize=240m].freeze

# Only these get Rails 7.2 too, which keeps CI within its time.
FULLY_TESTED = %w[9.4 10.1].freeze

# The examples of docs/rails.md and docs/guide.md need a Rails.
def plain_specs(arguments, env) = RailsStack.new("6.1").jruby(*RSPEC, *arguments, needs: %i[rspec logback], env: env)

# They get a process of their own, because Rails changes Ruby's core classes.
def rails_specs(arguments, env, versions)
  (ENV.key?("J_FUTURE_RAILS") ? [ENV["J_FUTURE_RAILS"]] : versions).each do |version|
    puts "", "== Rails #{version}"
    RailsStack.new(version).jruby(*QUICK_COMPILER, *RSPEC, *arguments, needs: %i[rspec], env: env)
  end
end

def specs(env = {}, versions = RailsStack::PACKAGED)
  runs = ENV.key?("SPEC") ? [ENV["SPEC"].shellsplit] : [%w[--pattern spec/*_spec.rb], %w[spec/rails]]
  runs.each { |run| run.first.start_with?("spec/rails") ? rails_specs(run, env, versions) : plain_specs(run, env) }
end

desc "Run JUnit on the core and RSpec on the Ruby API"
task test: %i[junit spec]

desc "Run JUnit on the core"
task :junit do
  # Maven does not compile the tests again for a core that an earlier run has compiled.
  rm_rf "target/test-classes", verbose: false
  Maven.run "test"
end

desc "Run the specs; SPEC='spec/pools_spec.rb -e grows' picks some, J_FUTURE_RAILS=7.2 a Rails"
task(:spec) { specs }

Toolchain::RUNTIMES.each do |name, env|
  desc "Run the specs on JRuby #{name}"
  task("spec:#{name}") { specs(env, FULLY_TESTED.include?(name) ? RailsStack::PACKAGED : %w[6.1]) }
end

desc "Run the specs that reach furthest into JRuby on the oldest one that is supported"
task("spec:oldest") do
  topics = %w[future waiting lending isolation interruption ensure signals teardown transparency]
  plain_specs(topics.map { |topic| "spec/#{topic}_spec.rb" }, Toolchain::OLDEST)
end

desc "Install the gem from a package and from git, outside the checkout, on JRuby 9.4 and 10.1"
task :install_check do
  Toolchain::RUNTIMES.values_at("9.4", "10.1").each { |env| sh env, "bash", ".ci/install_check" }
end
