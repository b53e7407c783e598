# frozen_string_literal: true

ENV["RAILS_ENV"] = "test"
$LOAD_PATH.push(File.expand_path("../../support", __dir__), File.expand_path("../../support/stubs", __dir__))
require "logger"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "j_future"

# A small application that reloads its code, with a replica and a second shard.
class TestApplication < Rails::Application
  LOG = StringIO.new

  config.root = File.expand_path("..", __dir__)
  config.autoloader = ENV.fetch("AUTOLOADER", "zeitwerk").to_sym
  config.cache_classes = false
  config.eager_load = false
  config.secret_key_base = "not a secret"
  config.hosts.clear
  config.cache_store = :memory_store
  config.logger = ActiveSupport::TaggedLogging.new(ActiveSupport::Logger.new(LOG))
  config.log_level = :warn
  config.log_tags = [->(request) { request.params["user"] }]
  config.i18n.available_locales = %i[en de fr]
  config.action_dispatch.show_exceptions = false
  config.active_record.legacy_connection_handling = ENV.key?("LEGACY_CONNECTIONS")

  # Rails would write a generated secret into the application's directory.
  def secret_key_base = config.secret_key_base

  # Each database holds one person, who is named after it.
  def boot
    initialize!
    routes.eager_load!
    ActiveRecord::Base.connects_to shards: { default: { writing: :primary, reading: :replica },
                                             archive: { writing: :archive } }
    { primary: {}, replica: { role: :reading }, archive: { shard: :archive } }.each do |name, choice|
      ActiveRecord::Base.connected_to(role: :writing, **choice) do
        jdbc = Person.connection.raw_connection.create_statement
        jdbc.execute("CREATE TABLE IF NOT EXISTS people (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(50))")
        jdbc.execute("INSERT INTO people (name) VALUES ('#{name}')")
        Person.connection_pool.release_connection
      end
    end
  end
end
