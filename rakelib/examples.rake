# frozen_string_literal: true

desc "Load a page from a database and a slow service, first in sequence and then with futures"
task(:demo) { Toolchain.jruby("examples/demo.rb", needs: %i[sequel h2]) }

desc "Combine tasks on a two-member Hazelcast cluster, one of which stops"
task :cluster do
  Javac.jar("target/examples/count_primes.jar", from: "examples/cluster")
  Toolchain.jruby("-Itarget/examples", "examples/cluster.rb", needs: %i[hazelcast])
end

desc "Run the examples as strict tests, in which the race detector must find nothing"
task "examples:strict" => :cluster do
  strictly = ["-rj_future/testing", "-e", "JFuture::Testing.strict! { load ARGV.shift }"]
  Toolchain.jruby(*strictly, "examples/demo.rb", needs: %i[sequel h2])
  Toolchain.jruby("-Itarget/examples", *strictly, "examples/cluster.rb", needs: %i[hazelcast])
end

desc "Serve two Rails pages under Puma: in sequence, with load_async, with concurrent-ruby and with futures"
task("demo:rails") { RailsStack.new.jruby("examples/rails_demo.rb") }
