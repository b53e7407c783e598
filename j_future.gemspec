# frozen_string_literal: true

require_relative "lib/j_future/version"

jar = "lib/j_future/j_future.jar"

# `gem build` compiles the jar afresh, so that a package never carries a stale one.
if RUBY_ENGINE == "jruby" && defined?(Gem::Commands::BuildCommand)
  require_relative "lib/j_future/jar_builder"
  JFuture.const_get(:JarBuilder).build(File.expand_path(jar, __dir__))
end

Gem::Specification.new do |spec|
  spec.name = "j_future"
  spec.version = JFuture::VERSION
  spec.platform = "java"
  spec.authors = ["The j_future authors"]
  spec.license = "MIT"
  spec.summary = "Transparent futures for JRuby, with a Java core"
  spec.description = "Wrap a slow call in JFuture.new and get an object that behaves as its result " \
                     "and waits only on first use."
  spec.required_ruby_version = ">= 3.1"
  spec.files = Dir.glob(%w[lib/**/*.rb sig/**/*.rbs docs/**/*.* *.md LICENSE .yardopts], base: __dir__) + [jar]
  spec.metadata["rubygems_mfa_required"] = "true"
end
