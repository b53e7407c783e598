# frozen_string_literal: true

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
  config.active_record.async_query_executor = :global_thread_pool
  config.active_record.global_executor_concurrency = 5

  routes.append do
    get "page/:way" => "pages#show"
    get "timeline/:way" => "pages#timeline"
    post "visits" => "visits#create"
  end

  # Rails would write a generated secret into the application's directory.
  def secret_key_base = "not a secret"

  def boot
    initialize!
    try(:reload_routes_unless_loaded)
    require_relative "models"
    require_relative "controllers"
    Product.stock_up
    self
  end
end

JFuture::ExecutorFactory.create(name: :db, max_pool_size: 10, queue_size: 1_000)
