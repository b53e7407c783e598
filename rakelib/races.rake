# frozen_string_literal: true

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

desc "Run ten million mixed futures in a 256 MB heap; FUTURES= sets another number"
task(:soak) { soak(Integer(ENV.fetch("FUTURES", 10_000_000))) }

desc "Run a short soak"
task("soak:short") { soak(300_000) }
