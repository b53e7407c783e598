# frozen_string_literal: true

require "fileutils"
require "tmpdir"

# Compiles a directory of Java that is no part of the gem into a jar, unless that jar is up to date.
module Javac
  def self.jar(jar, from:, except: nil, classpath: [])
    names = Dir.glob("**/*.java", base: from).reject { |name| except && name.start_with?(except) }
    sources = names.map { |name| File.join(from, name) }
    return if FileUtils.uptodate?(jar, sources)

    FileUtils.mkdir_p(File.dirname(jar))
    Dir.mktmpdir do |classes|
      run("javac", "--release", "17", "-proc:none", "-nowarn", "-cp", classpath.join(":"), "-d", classes, *sources)
      run("jar", "--create", "--file", jar, "-C", classes, ".")
    end
  end

  def self.run(tool, *arguments)
    output = IO.popen([File.join(ENV_JAVA["java.home"], "bin", tool), *arguments], err: %i[child out], &:read)
    raise "#{tool} failed:\n#{output}" unless Process.last_status.success?
  end
  private_class_method :run
end
