# frozen_string_literal: true

require_relative "postgres_build"
require_relative "postgres_server"
require_relative "toolchain"

# One Rails, with its database and server. CONTRIBUTING.md lists the variables that choose others.
class RailsStack
  PACKAGED = "7.2"
  SUPPORT = File.join(Toolchain::ROOT, "spec/rails/support")

  def initialize(version = ENV.fetch("J_FUTURE_RAILS", PACKAGED))
    @version = version
    @own_paths = ENV["J_FUTURE_RAILS_PATH"]&.split(":") if version == ENV["J_FUTURE_RAILS"]
    return if version == PACKAGED || @own_paths || Toolchain.bundler?

    abort "Debian has no Rails #{version}: set J_FUTURE_BUNDLER=1, or J_FUTURE_RAILS_PATH to a load path that has it"
  end

  def jruby(*arguments, needs: [], env: {}, database: nil)
    with_database(database) do |url|
      settings = { "J_FUTURE_RAILS" => @version, "J_FUTURE_DATABASE_URL" => url, **adapter_settings }
      Toolchain.jruby(*arguments, needs: needs + libraries, paths: paths, env: env.merge(settings))
    end
  end

  # Yields a URL. Several runs share a database if each is given that.
  def with_database(url = nil, &block)
    url ||= ENV.fetch("J_FUTURE_DATABASE_URL", nil)
    return yield url if url

    PostgresServer.run(PostgresBuild.new(Toolchain::LIBRARIES), &block)
  end

  private

  def libraries = [*(:rails unless @own_paths), :postgresql, :puma]

  # The stand-ins come last, so that the real gems win where there are any.
  def paths = [*@own_paths, SUPPORT, *(File.join(SUPPORT, "stubs") unless Toolchain.bundler?)]

  # Debian's nio4r has no Java extension.
  def adapter_settings
    return { "NIO4R_PURE" => "true" } unless Toolchain.bundler?

    { "J_FUTURE_ADAPTER" => ENV.fetch("J_FUTURE_ADAPTER", "activerecord-jdbcpostgresql-adapter") }
  end
end
