# frozen_string_literal: true

require "fileutils"
require "java"
require "tmpdir"

class JFuture < BasicObject
  # Compiles ext/ with the JDK alone, for a checkout whose jar is missing or stale. A gemspec extension would not do:
  # Bundler 4 skips it for a git source on JRuby 10.1, and it would make the packaged gem need a compiler.
  module JarBuilder
    SOURCES = ::File.expand_path("../../ext", __dir__)
    DIGEST_ENTRY = "j_future.sha256"

    class << self
      def up_to_date(jar) = current?(jar) ? jar : build(jar)

      # Returns where the jar is: at +jar+, or in a temporary directory if the checkout is read-only.
      def build(jar)
        jar = ::File.join(scratch_directory, ::File.basename(jar)) unless ::File.writable?(::File.dirname(jar))
        # Build under a unique name and then rename, because several processes may be building at once. A pid would not
        # be unique, since processes in containers can have the same one.
        partial = "#{jar}.#{java.util.UUID.random_uuid}.tmp"
        compile_into(partial)
        ::File.rename(partial, jar)
        jar
      ensure
        ::FileUtils.rm_f(partial) if partial
      end

      private

      def sources = ::Dir.glob("**/*.java", base: SOURCES).sort.map { |name| ::File.join(SOURCES, name) }

      # Whether the jar was built from the present sources. It compares a digest, because a copy or an image loses the
      # files' times. A jar from Maven has no digest, so that is judged by its time.
      def current?(jar)
        return false unless ::File.exist?(jar)

        built_from = digest_in(jar)
        built_from ? built_from == digest : sources.all? { |source| ::File.mtime(source) <= ::File.mtime(jar) }
      rescue ::Java::JavaUtilZip::ZipException
        false
      end

      def digest
        sha = java.security.MessageDigest.get_instance("SHA-256")
        sources.each { |source| sha.update(::File.binread(source).to_java_bytes) }
        java.util.HexFormat.of.format_hex(sha.digest)
      end

      def digest_in(jar)
        archive = java.util.zip.ZipFile.new(jar)
        entry = archive.get_entry(DIGEST_ENTRY)
        entry && ::String.from_java_bytes(archive.get_input_stream(entry).read_all_bytes)
      ensure
        archive&.close
      end

      def compile_into(jar)
        ::Dir.mktmpdir("j_future") do |classes|
          ::File.write(::File.join(classes, DIGEST_ENTRY), digest)
          run("javac", "--release", "17", "-proc:none", "-nowarn", "-cp", jruby_classpath, "-d", classes, *sources)
          run("jar", "--create", "--file", jar, "-C", classes, ".")
        end
      end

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
