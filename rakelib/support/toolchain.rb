# frozen_string_literal: true

require_relative "debian_packages"
require_relative "javac"

# What the tasks need besides JRuby. All of it is fetched on first use, into .toolchain/.
module Toolchain
  ROOT = File.expand_path("../..", __dir__)
  DIRECTORY = File.join(ROOT, ".toolchain")
  DEPENDENCY_PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1"
  JRUBY = File.join(ROOT, "bin/jruby")

  LIBRARIES = {
    rspec: %w[ruby-rspec ruby-rspec-core ruby-rspec-expectations ruby-rspec-mocks ruby-rspec-support ruby-diff-lcs],
    concurrent: %w[ruby-concurrent],
    rails: %w[railties activesupport actionpack actionview activemodel activerecord erubi i18n rack rack-test tzinfo
              zeitwerk method-source].map { |name| "ruby-#{name}" },
    sequel: %w[ruby-sequel]
  }.freeze
  JARS = { h2: "com.h2database:h2:2.3.232", hazelcast: "com.hazelcast:hazelcast:5.5.0",
           "jruby-core": "org.jruby:jruby-core:9.4.14.0" }.freeze

  # Each supported pairing, as the environment that makes bin/jruby choose it.
  RUNTIMES = {
    "9.4" => { "J_FUTURE_JRUBY" => "9.4.14.0" },
    "9.4-java25" => { "J_FUTURE_JRUBY" => "9.4.14.0", "J_FUTURE_JAVA" => "25" },
    "10.0" => { "J_FUTURE_JRUBY" => "10.0.2.0" },
    "10.1" => { "J_FUTURE_JRUBY" => "10.1.2.0" }
  }.freeze

  # The floor that lib/j_future/loader.rb enforces, and that pom.xml compiles against.
  OLDEST = { "J_FUTURE_JRUBY" => "9.4.6.0" }.freeze

  class << self
    # Runs bin/jruby with the named libraries and jars within reach of `require`.
    def jruby(*arguments, needs: [], env: {})
      jars, libraries = needs.partition { |name| JARS.key?(name) }
      load_path = jars.map { |name| jar_directory(name) }
      if bundler?
        env = env.merge(bundle(env))
      else
        load_path += libraries.flat_map { |name| library_paths(name) }
      end
      system(env.merge("RUBYLIB" => load_path.join(":")), JRUBY, *arguments, exception: true)
    end

    def maven(*arguments)
      options = { "MAVEN_OPTS" => "-Djansi.noreset=true #{ENV.fetch("MAVEN_OPTS", "")}" }
      system(options, "mvn", "--batch-mode", "--no-transfer-progress", *arguments, exception: true)
    end

    # Compiles a Maven profile's test sources, and runs a main class with them, in that profile's directory.
    def java(profile, *arguments)
      directory = File.join(ROOT, "target", profile)
      maven "--quiet", "-P#{profile}", "test-compile", "#{DEPENDENCY_PLUGIN}:build-classpath",
            "-Dmdep.outputFile=#{directory}/classpath", "-DexcludeGroupIds=org.jruby"
      classpath = "classes:test-classes:#{File.read(File.join(directory, "classpath"))}"
      system(File.join(ENV_JAVA["java.home"], "bin/java"), "-cp", classpath, *arguments, chdir: directory,
                                                                                         exception: true)
    end

    private

    def library_paths(name)
      paths = DebianPackages.new(File.join(DIRECTORY, "debian")).load_path(LIBRARIES.fetch(name))
      name == :concurrent ? paths + [concurrent_extension] : paths
    end

    # Debian ships concurrent-ruby's Java extension as source only, and on JRuby the gem does not load without it.
    def concurrent_extension
      directory = File.join(DIRECTORY, "concurrent-extension")
      sources = Dir.glob("debian/ruby-concurrent/**/ext/concurrent-ruby", base: DIRECTORY).fetch(0)
      jruby_core = File.join(jar_directory(:"jruby-core"), "jruby-core.jar")
      Javac.jar(File.join(directory, "concurrent/concurrent_ruby.jar"),
                from: File.join(DIRECTORY, sources), classpath: [jruby_core])
      directory
    end

    # The directory holds <name>.jar, so that a script says `require "h2.jar"`.
    def jar_directory(name)
      directory = File.join(DIRECTORY, "jars", JARS.fetch(name).tr(":", "-"))
      unless File.exist?(File.join(directory, "#{name}.jar"))
        warn "j_future: fetching #{JARS.fetch(name)} from Maven Central"
        maven "--quiet", "#{DEPENDENCY_PLUGIN}:copy",
              "-Dartifact=#{JARS.fetch(name)}", "-DoutputDirectory=#{directory}", "-Dmdep.stripVersion"
      end
      directory
    end

    def bundler?
      ENV.key?("J_FUTURE_BUNDLER") || !DebianPackages.available?
    end

    def bundle(env)
      settings = { "BUNDLE_GEMFILE" => File.join(ROOT, "Gemfile"), "BUNDLE_PATH" => File.join(DIRECTORY, "bundle") }
      warn "j_future: fetching the Gemfile's gems with Bundler"
      system(env.merge(settings), JRUBY, "-S", "bundle", "install", "--quiet", exception: true)
      settings.merge("RUBYOPT" => "-rbundler/setup")
    end
  end
end
