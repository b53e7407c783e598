# frozen_string_literal: true

require "shellwords"
require_relative "support/spec_run"

# The specs that reach furthest into JRuby and the JVM.
DEEP_SPECS = %w[future waiting lending isolation interruption ensure signals teardown transparency dump console]
             .map { |topic| "spec/#{topic}_spec.rb" }.freeze

# The examples of docs/rails.md and docs/guide.md need a Rails, too.
def plain_specs(env, **options) = [SpecRun.new(%w[--pattern spec/*_spec.rb], env: env, **options)]

# They get processes of their own, because Rails changes Ruby's core classes.
def rails_specs(env, versions = RailsStack::PACKAGED.reverse, arguments = %w[spec/rails])
  (ENV["J_FUTURE_RAILS"]&.split || versions).map { |version| SpecRun.new(arguments, env: env, rails: version) }
end

def specs(env = {})
  return SpecRun.side_by_side(plain_specs(env) + rails_specs(env)) unless ENV.key?("SPEC")

  chosen = ENV["SPEC"].shellsplit
  return SpecRun.new(chosen, env: env).run unless chosen.first.start_with?("spec/rails")

  rails_specs(env, RailsStack::PACKAGED, chosen).each do |one|
    puts "", "== #{one}"
    one.run
  end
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
  task("spec:#{name}") { specs(env) }
end

desc "Run as much on the other JRubies as fits into CI's time"
task "spec:others" do
  newest, previous, new_java = Toolchain::RUNTIMES.values_at("10.1", "10.0", "9.4-java25")
  # One of each JRuby keeps the optimizing compiler, whose reorderings the quick one would hide.
  SpecRun.side_by_side([*plain_specs(newest, quick: false), *plain_specs(previous),
                        *rails_specs(newest), *rails_specs(previous, %w[6.1]),
                        SpecRun.new([*DEEP_SPECS, "spec/pool_kinds_spec.rb"], env: new_java, quick: false),
                        SpecRun.new(DEEP_SPECS, env: Toolchain::OLDEST)])
end

desc "Install the gem from a package and from git, outside the checkout, on JRuby 9.4 and 10.1"
task :install_check do
  Toolchain::RUNTIMES.values_at("9.4", "10.1").each { |env| sh env, "bash", ".ci/install_check" }
end
