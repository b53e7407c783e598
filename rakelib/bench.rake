# frozen_string_literal: true

desc "Benchmark on JRuby 9.4 and 10.1"
task :bench do
  Toolchain::RUNTIMES.slice("9.4", "10.1").each do |name, env|
    puts "", "== JRuby #{name}"
    Toolchain.jruby("bench/calls.rb", env: env)
  end
end
