# frozen_string_literal: true

require "shellwords"
require_relative "support/spec_run"

# The specs that reach furthest into JRuby and the JVM.
DEEP_SPECS = %w[future waiting lending isolation thread_state state_copies held_back interruption ensure signals
                teardown transparency dump console conditions conditions_loading]
             .map { |topic| "spec/#{topic}_spec.rb" }.freeze

# The examples of the pages about Rails need a Rails, too.
# Only the default JRuby gets the quick compiler, which slows JRuby 10, and would hide the other's reorderings.
def plain_specs(env, tags = [])
  [SpecRun.new("plain specs", [*tags, "--pattern", "spec/*_spec.rb"], env: env, quick: env.empty?)]
end

# They get processes of their own, because Rails changes Ruby's core classes.
def rails_specs(env, arguments = %w[spec/rails]) = [SpecRun.new("Rails specs", arguments, env: env)]

def all_specs(env, tags) = SpecRun.side_by_side(plain_specs(env, tags) + rails_specs(env, [*tags, "spec/rails"]))

def specs(env = {}, tags = [])
  return all_specs(env, tags) unless ENV.key?("SPEC")

  chosen = ENV["SPEC"].shellsplit
  SpecRun.new("specs", chosen, env: env, quick: chosen.first.start_with?("spec/rails")).run
end

desc "Run JUnit, and the specs that neither start processes nor work at scale"
task(test: :junit) { specs({}, %w[--tag ~slow]) }

desc "Run the specs that `test` leaves out"
task("test:slow") { all_specs({}, %w[--tag slow]) }

desc "Run JUnit and all the specs"
task "test:all" => %w[test test:slow]

desc "Run JUnit on the core"
task :junit do
  # Maven does not compile the tests again for a core that an earlier run has compiled.
  rm_rf "target/test-classes", verbose: false
  Maven.run "test"
end

desc "Run the specs; SPEC='spec/pools_spec.rb -e grows' picks some"
task(:spec) { specs }

Toolchain::RUNTIMES.each do |name, env|
  desc "Run the specs on JRuby #{name}"
  task("spec:#{name}") { specs(env) }
end

desc "Run as much on the other JRubies as fits into CI's time"
task "spec:others" do
  newest, *between = Toolchain::RUNTIMES.values_at("10.1", "10.0", "9.4-java25")
  deep = between.map do |env|
    SpecRun.new("deep specs", [*DEEP_SPECS, "spec/pool_kinds_spec.rb"], env: env, quick: false)
  end
  SpecRun.side_by_side([*plain_specs(newest), *rails_specs(newest), *deep,
                        SpecRun.new("deep specs", DEEP_SPECS, env: Toolchain::OLDEST)])
end

desc "Install the gem from a package and from git, outside the checkout, on JRuby 9.4 and 10.1"
task :install_check do
  Toolchain::RUNTIMES.values_at("9.4", "10.1").each { |env| sh env, "bash", ".ci/install_check" }
end
