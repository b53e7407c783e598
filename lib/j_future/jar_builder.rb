# frozen_string_literal: true

require "fileutils"
require "java"
require "tmpdir"

class JFuture < BasicObject
  # Compiles ext/ with the JDK alone, for a checkout that has no jar. A gemspec extension would not do:
  # Bundler 4 skips it for a git source on JRuby 10.1, and it would make the packaged gem need a compiler.
  module JarBuilder
    SOURCES = ::File.expand_path("../../ext", __dir__)

    class << self
      # Returns where the jar is: at +jar+, or in a temporary directory if the checkout is read-only.
      def build(jar)
        jar = ::File.join(scratch_directory, ::File.basename(jar)) unless ::File.writable?(::File.dirname(jar))
        # Renamed into place, because several processes may be building at once.
        partial = "#{jar}.#{::Process.pid}.tmp"
        ::Dir.mktmpdir("j_future") do |classes|
          sources = ::Dir.glob("**/*.java", base: SOURCES).map { |name| ::File.join(SOURCES, name) }
          run("javac", "--release", "17", "-proc:none", "-nowarn", "-cp", jruby_classpath, "-d", classes, *sources)
          run("jar", "--create", "--file", partial, "-C", classes, ".")
        end
        ::File.rename(partial, jar)
        jar
      end

      private

      def scratch_directory
        ::Dir.mktmpdir("j_future").tap { |directory| at_exit { ::FileUtils.rm_rf(directory) } }
      end

      def jruby_classpath
        in_home = ::File.join(::ENV_JAVA["jruby.home"].to_s, "lib", "jruby.jar")
        [in_home, ::ENV_JAVA["jdk.module.path"], ::ENV_JAVA["java.class.path"]].compact.join(::File::PATH_SEPARATOR)
      end

      def run(name, *arguments)
        tool = java.util.spi.ToolProvider.find_first(name).or_else(nil)
        unless tool
          raise ::LoadError, "j_future from source needs a JDK (this Java has no #{name}); or install the built gem"
        end

        output = java.io.StringWriter.new
        writer = java.io.PrintWriter.new(output, true)
        return if tool.run(writer, writer, arguments.to_java(:string)).zero?

        raise ::LoadError, "j_future could not be compiled:\n#{output}"
      end
    end
  end
  private_constant :JarBuilder
end
