# frozen_string_literal: true

require_relative "support/bench_processes"
require_relative "support/rails_stack"

# The first touch of a page is slow, and would be charged to whoever runs while the young generation grows.
HEAP = %w[-J-Xms2g -J-Xmx2g -J-XX:+AlwaysPreTouch].freeze

desc "Run every benchmark"
task bench: %w[bench:9.4 bench:10.1 bench:rails bench:core]

desc "Run one short round of every benchmark on JRuby 9.4, to show that each works"
task "bench:short" do
  ENV.update("BENCH_SHORT" => "1", "BENCH_PROCESSES" => "1")
  %w[bench:9.4 bench:rails bench:core].each { |name| Rake::Task[name].invoke }
end

# Every script is found, so that none can be left out of the short run.
RAILS_BENCHES, PLAIN_BENCHES = Dir.glob("*.rb", base: "bench").map { |file| File.basename(file, ".rb") }
                                  .partition { |script| script.start_with?("rails_") }.map(&:freeze)

Toolchain::RUNTIMES.slice("9.4", "10.1").each do |name, env|
  desc "Compare with concurrent-ruby and CompletableFuture on JRuby #{name}; BENCH='futures calls' picks scripts"
  task "bench:#{name}" do
    puts "", "== JRuby #{name}"
    (ENV["BENCH"]&.split || PLAIN_BENCHES).each do |script|
      BenchProcesses.run(Integer(ENV.fetch("BENCH_PROCESSES", %w[futures calls].include?(script) ? 3 : 1))) do |more|
        Toolchain.jruby(*HEAP, "bench/#{script}.rb", needs: %i[peer], env: env.merge(more))
      end
    end
  end
end

desc "Measure futures, waits, queries and partials under Rails 7.2; BENCH='rails_queries' picks scripts"
task "bench:rails" do
  (ENV["BENCH"]&.split || RAILS_BENCHES).each do |script|
    # JRuby 10 compiles anew after each swap of a method, which would drown what rails_queries measures.
    on_both = script == "rails_futures" && !ENV.key?("BENCH_SHORT")
    Toolchain::RUNTIMES.slice("9.4", *("10.1" if on_both)).each do |name, env|
      puts "", "== Rails on JRuby #{name}"
      RailsStack.new.jruby(*HEAP, "bench/#{script}.rb", env: env)
    end
  end
end

desc "Measure the Java core beside CompletableFuture and FutureTask, with JMH"
task("bench:core") { Toolchain.java("jmh", "jfuture.core.CoreComparison") }
