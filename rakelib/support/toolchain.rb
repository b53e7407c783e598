# frozen_string_literal: true

require_relative "libraries"

# What the tasks need besides JRuby. All of it is fetched on first use, into .toolchain/.
module Toolchain
  ROOT = File.expand_path("../..", __dir__)
  DIRECTORY = File.join(ROOT, ".toolchain")
  JRUBY = File.join(ROOT, "bin/jruby")
  LIBRARIES = Libraries.new(DIRECTORY)

  # Each supported pairing, as the environment that makes bin/jruby choose it.
  RUNTIMES = {
    "9.4" => { "J_FUTURE_JRUBY" => "9.4.14.0" },
    "9.4-java25" => { "J_FUTURE_JRUBY" => "9.4.14.0", "J_FUTURE_JAVA" => "25" },
    "10.0" => { "J_FUTURE_JRUBY" => "10.0.2.0" },
    "10.1" => { "J_FUTURE_JRUBY" => "10.1.2.0" }
  }.freeze

  # The floor that lib/j_future/loader.rb enforces, and that pom.xml compiles against.
  OLDEST = { "J_FUTURE_JRUBY" => "9.4.6.0" }.freeze

  # For every test of the gem. The variable reaches the processes that a test starts, too.
  ASSERTIONS = "-ea:jfuture..."
  WITH_ASSERTIONS = { "JAVA_OPTS" => "#{ENV.fetch("JAVA_OPTS", "")} #{ASSERTIONS}".strip }.freeze

  class << self
    # Runs bin/jruby with the named libraries and jars, and then +paths+, within reach of `require`.
    def jruby(*arguments, needs: [], paths: [], env: {})
      if bundler?
        env = env.merge(bundle(env))
        needs &= Libraries::JARS.keys
      end
      load_path = needs.flat_map { |name| LIBRARIES.load_path(name) } + paths
      system(env.merge("RUBYLIB" => load_path.join(":")), JRUBY, *arguments, exception: true)
    end

    def bundler? = ENV.key?("J_FUTURE_BUNDLER") || !DebianPackages.available?

    # Compiles a Maven profile's test sources, and runs a main class with them, in that profile's directory.
    def java(profile, *arguments)
      directory = File.join(ROOT, "target", profile)
      Maven.run "--quiet", "-P#{profile}", "test-compile", "#{Maven::DEPENDENCY_PLUGIN}:build-classpath",
                "-Dmdep.outputFile=#{directory}/classpath", "-DexcludeGroupIds=org.jruby"
      classpath = "classes:test-classes:#{File.read(File.join(directory, "classpath"))}"
      system(File.join(ENV_JAVA["java.home"], "bin/java"), "-cp", classpath, *arguments, chdir: directory,
                                                                                         exception: true)
    end

    private

    def bundle(env)
      settings = { "BUNDLE_GEMFILE" => File.join(ROOT, "Gemfile"), "BUNDLE_PATH" => File.join(DIRECTORY, "bundle") }
      warn "j_future: fetching the Gemfile's gems with Bundler"
      system(env.merge(settings), JRUBY, "-S", "bundle", "install", "--quiet", exception: true)
      settings.merge("RUBYOPT" => "-rbundler/setup")
    end
  end
end
