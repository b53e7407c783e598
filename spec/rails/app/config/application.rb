# frozen_string_literal: true

ENV["RAILS_ENV"] = "test"
require "logger"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "action_mailer/railtie"
require "active_job/railtie"
require "global_id/railtie"
require "jbuilder"
require "database_adapter"
require "j_future"
require_relative "schema"

# A small application that reloads its code, with a replica and a second shard.
class TestApplication < Rails::Application
  LOG = StringIO.new

  config.root = File.expand_path("..", __dir__)
  config.cache_classes = false
  config.eager_load = false
  config.secret_key_base = "not a secret"
  config.hosts.clear
  config.action_controller.allow_forgery_protection = false
  config.cache_store = :memory_store
  config.logger = ActiveSupport::TaggedLogging.new(ActiveSupport::Logger.new(LOG))
  config.log_level = :warn
  config.log_tags = [->(request) { request.params["user"] }]
  config.i18n.available_locales = %i[en de fr]
  config.active_job.queue_adapter = :test

  config.action_dispatch.show_exceptions = :none
  config.active_record.async_query_executor = :global_thread_pool
  config.active_record.encryption.merge!(primary_key: "not a secret", key_derivation_salt: "nor this")

  # Rails would write a generated secret into the application's directory.
  def secret_key_base = config.secret_key_base

  # Each database holds one person, who is named after it.
  def boot
    initialize!
    # Rails 8 draws its routes on first use, and not safely across threads.
    try(:reload_routes_unless_loaded)
    routes.eager_load!
    %w[primary replica archive].each do |name|
      ActiveRecord::Base.establish_connection(DatabaseAdapter.settings(name))
      Schema.create(Person.connection)
      Person.create!(name: name)
    end
    ActiveRecord::Base.connects_to shards: { default: { writing: :primary, reading: :replica },
                                             archive: { writing: :archive } }
  end
end
