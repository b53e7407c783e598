# frozen_string_literal: true

require "logger"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "database_adapter"
require "j_future"
require "request_store"

# An application as in production, with a schema for each tenant. It has no initializer.
class Tenants < Rails::Application
  NAMES = %w[acme globex initech umbrella].freeze

  config.load_defaults Rails::VERSION::STRING.to_f
  config.root = __dir__
  config.eager_load = true
  config.enable_reloading = false
  config.logger = ActiveSupport::TaggedLogging.new(Logger.new($stderr))
  config.log_level = :warn
  config.log_tags = [->(request) { request.params["tenant"] }, ->(request) { request.params["id"] }]
  config.cache_store = :null_store
  config.i18n.available_locales = %i[en de fr it]

  routes.append do
    get "check" => "checks#show"
    get "report" => "checks#report"
  end

  # Rails would write a generated secret into the application's directory.
  def secret_key_base = "not a secret"

  def boot(recipe = nil)
    config.before_initialize { require_relative "recipes/#{recipe}" } if recipe
    initialize!
    try(:reload_routes_unless_loaded)
    Object.const_set(:Account, Class.new(ActiveRecord::Base))
    Account.connection_pool.with_connection { |connection| create_schemas(connection) }
    self
  end

  private

  # Each holds one account, which is named after it.
  def create_schemas(connection)
    connection.execute(<<~SQL)
      CREATE OR REPLACE FUNCTION pg_catalog.enter(name text) RETURNS text LANGUAGE sql
        AS $$ SELECT set_config('app.tenant', name, false) $$
    SQL
    ["public", *NAMES].each { |name| connection.execute(<<~SQL) }
      CREATE SCHEMA IF NOT EXISTS #{name};
      DROP TABLE IF EXISTS #{name}.accounts;
      CREATE TABLE #{name}.accounts AS SELECT '#{name}'::text AS name
    SQL
  end
end
