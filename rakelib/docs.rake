# frozen_string_literal: true

desc "Build the API reference from docs/api/ with YARD, into target/api/"
task :docs do
  rm_rf "target/api", verbose: false
  Toolchain.jruby("--dev", "-e", 'require "yard"; YARD::CLI::Yardoc.run', needs: %i[yard])
  puts "The reference is at #{File.expand_path("target/api/index.html")}"
end
