# frozen_string_literal: true

require_relative "support/mutant"

def jcstress(*options)
  Toolchain.java("stress", "org.openjdk.jcstress.Main", "-t", ENV.fetch("RACES", "."),
                 "-jvmArgsPrepend", Toolchain::ASSERTIONS, *options)
end

def soak(futures) = Toolchain.jruby("-J-Xmx256m", "test/soak.rb", futures.to_s, env: Toolchain::WITH_ASSERTIONS)

desc "Run the jcstress tests under each compiler mode; RACES=regexp picks some"
task(:stress) { jcstress("-m", "quick") }

desc "Run the jcstress tests briefly, under the optimizing compiler"
task("stress:short") do
  jcstress("-m", "quick", "-sc", "false", "-iters", "3", "-time", "500", "-jvmArgs", "-XX:-TieredCompilation")
end

desc "Model-check the core's parts with Lincheck; SCHEDULES= sets how many each model tries"
task :models do
  stale = Mutant::ALL.reject(&:applies?)
  abort "The step that these guard has changed: #{stale.map(&:model).join(", ")}" if stale.any?
  rm_rf "target/test-classes", verbose: false
  Maven.run "-Pmodels", *ENV["SCHEDULES"]&.then { |count| "-Dschedules=#{count}" }, "test"
end

desc "Check that each model fails without the step that it guards; MODELS=regexp picks some"
task "models:mutants" do
  chosen = Mutant::ALL.select { |mutant| mutant.model.match?(ENV.fetch("MODELS", ".")) }
  missed = chosen.reject do |mutant|
    mutant.caught?.tap { |caught| puts "#{caught ? "fails as it should" : "STILL PASSES"}: #{mutant.model}" }
  end
  abort "#{missed.size} of #{chosen.size} models missed their fault" if missed.any?
end

desc "Run ten million mixed futures in a 256 MB heap; FUTURES= sets another number"
task(:soak) { soak(Integer(ENV.fetch("FUTURES", 10_000_000))) }

desc "Run a short soak"
task("soak:short") { soak(300_000) }
