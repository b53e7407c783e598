# frozen_string_literal: true

require_relative "debian_packages"
require_relative "javac"
require_relative "maven"

# The gems and jars that specs, examples and benchmarks use, as entries for Ruby's load path.
class Libraries
  RAILS = %w[railties activesupport actionpack actionview activemodel activerecord activejob actionmailer globalid
             builder erubi i18n jbuilder mail mini-mime rack rack-test rspec-rails thor tzinfo zeitwerk].freeze

  # A Debian suite, and its packages without their prefix "ruby-".
  GEMS = {
    rspec: ["bookworm", %w[rspec rspec-core rspec-expectations rspec-mocks rspec-support diff-lcs]],
    peer: ["trixie", %w[concurrent]],
    sequel: ["bookworm", %w[sequel]],
    other_libraries: ["trixie", %w[cancancan graphql mustermann rack-protection sinatra tilt]],
    request_store: ["trixie", %w[request-store]],
    sentry: ["trixie", %w[sentry-ruby]],
    rails: ["trixie", [*RAILS, "concurrent", "connection-pool", "rack-session"]],
    redmine: ["trixie", %w[addressable htmlentities marcel net-ldap public-suffix
                           rails-propshaft rbpdf rbpdf-font rotp rouge useragent zip]],
    puma: ["trixie", %w[nio4r]]
  }.freeze
  JARS = { h2: "com.h2database:h2:2.3.232", hazelcast: "com.hazelcast:hazelcast:5.5.0",
           sqlite: "org.xerial:sqlite-jdbc:3.46.1.3",
           postgresql: "org.postgresql:postgresql:42.7.7",
           logback: %w[org.slf4j:slf4j-api:2.0.17 ch.qos.logback:logback-core:1.5.18
                       ch.qos.logback:logback-classic:1.5.18] }.freeze
  JRUBY_CORE = "org.jruby:jruby-core:9.4.14.0"

  def initialize(directory)
    @directory = directory
  end

  def jar(artifact) = Maven.jar(artifact, under: File.join(@directory, "jars"))

  def debian(suite) = DebianPackages.new(File.join(@directory, "debian"), suite)

  def load_path(name)
    return Array(JARS[name]).map { |artifact| File.dirname(jar(artifact)) } if JARS.key?(name)

    return yard if name == :yard

    suite, packages = GEMS.fetch(name)
    debian(suite).load_path(packages.map { |package| "ruby-#{package}" }) + (name == :puma ? puma(debian(suite)) : [])
  end

  private

  # Debian's YARD links to the jQuery of another package, which has to be where that link points.
  def yard
    yard, jquery = debian("bookworm").unpacked(%w[yard libjs-jquery])
    scripts = "usr/share/javascript"
    FileUtils.cp_r(File.join(jquery, scripts), File.join(yard, scripts)) unless File.exist?(File.join(yard, scripts))
    debian("bookworm").load_path(%w[yard])
  end

  # Debian has Puma's Java extension as source only, and on JRuby it does not load without that.
  def puma(debian)
    source = debian.source("puma")
    [File.join(source, "lib"), extension("puma/puma_http11.jar", File.join(source, "ext/puma_http11"))]
  end

  def extension(name, sources)
    directory = File.join(@directory, "extensions", File.dirname(name))
    Javac.jar(File.join(directory, name), from: sources, except: "no_ssl/", classpath: [jar(JRUBY_CORE)])
    directory
  end
end
