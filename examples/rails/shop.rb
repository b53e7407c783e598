# frozen_string_literal: true

ENV["RAILS_ENV"] ||= "production"
require "logger"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "database_adapter"
require "j_future"
require "j_future/timeline"

# A whole Rails application, set up as in production.
class Shop < Rails::Application
  config.load_defaults Rails::VERSION::STRING.to_f
  config.root = __dir__
  config.eager_load = true
  config.enable_reloading = false
  config.logger = ActiveSupport::TaggedLogging.new(Logger.new($stderr))
  config.log_level = :warn
  config.cache_store = :null_store
  # On JRuby, :global_thread_pool runs its queries one after another. database.yml gives this executor its threads.
  config.active_record.async_query_executor = :multi_thread_pool
  config.paths["app/views"] = "views"

  routes.append do
    get "page/:way" => "pages#show"
    get "dashboard/:way" => "dashboards#show"
    get "timeline" => "dashboards#timeline"
    post "visits" => "visits#create"
  end

  # Rails would write a generated secret into the application's directory.
  def secret_key_base = "not a secret"

  def boot
    initialize!
    try(:reload_routes_unless_loaded)
    require_relative "models"
    require_relative "controllers"
    require_relative "dashboard"
    Product.stock_up
    self
  end
end

JFuture::ExecutorFactory.create(name: :db, max_pool_size: 10, queue_size: 1_000)
JFuture::ExecutorFactory.create(name: :http, max_pool_size: 10, queue_size: 1_000)
