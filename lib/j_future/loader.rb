# frozen_string_literal: true

# This file runs before anything is known about the Ruby, so it keeps to syntax that old ones parse.
needed = "j_future needs JRuby 9.4 or later, on Java 17 or later"
raise LoadError, "#{needed}; this is #{RUBY_ENGINE} #{RUBY_VERSION}" unless RUBY_ENGINE == "jruby"
raise LoadError, "#{needed}; this is JRuby #{JRUBY_VERSION}" if (JRUBY_VERSION.split(".").map(&:to_i) <=> [9, 4]) == -1

require "java"
java_version = ENV_JAVA["java.specification.version"]
raise LoadError, "#{needed}; this is Java #{java_version}" if java_version.to_i < 17

jar = File.expand_path("j_future.jar", __dir__)
unless File.exist?(jar)
  require_relative "jar_builder"
  jar = JFuture.const_get(:JarBuilder).build(jar)
end
require jar
JRuby::Util.load_ext("jfuture.ruby.JFutureLibrary")
