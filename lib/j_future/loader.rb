# frozen_string_literal: true

# This file runs before anything is known about the Ruby, so it keeps to syntax that old ones parse.
needed = "j_future needs JRuby 9.4.6 or later, on Java 17 or later"
raise LoadError, "#{needed}; this is #{RUBY_ENGINE} #{RUBY_VERSION}" unless RUBY_ENGINE == "jruby"

jruby_version = JRUBY_VERSION.split(".").map(&:to_i)
raise LoadError, "#{needed}; this is JRuby #{JRUBY_VERSION}" if (jruby_version <=> [9, 4, 6]) == -1

require "java"
java_version = ENV_JAVA["java.specification.version"]
raise LoadError, "#{needed}; this is Java #{java_version}" if java_version.to_i < 17

jar = File.expand_path("j_future.jar", __dir__)
# In a checkout, make sure that the jar is up to date. A packaged gem has no ext/, and uses the jar that it came with.
if File.directory?(File.expand_path("../../ext", __dir__))
  require_relative "jar_builder"
  jar = JFuture.const_get(:JarBuilder).up_to_date(jar)
end
require jar
JRuby::Util.load_ext("jfuture.ruby.api.JFutureLibrary")
