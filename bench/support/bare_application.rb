# frozen_string_literal: true

ENV["RAILS_ENV"] ||= "production"
require "logger"
require "rails"
%w[active_record action_controller action_view active_job].each { |part| require "#{part}/railtie" }
require "database_adapter"
require "j_future" if Sides.gem?

# Rails with no code of its own, booted as in production. The gem comes after Rails, as Bundler would load it.
class BareApplication < Rails::Application
  config.load_defaults Rails::VERSION::STRING.to_f
  config.root = File.expand_path("../../examples/rails", __dir__)
  config.eager_load = true
  config.enable_reloading = false
  config.logger = Logger.new(nil)

  def secret_key_base = "not a secret"
end

BareApplication.initialize!
