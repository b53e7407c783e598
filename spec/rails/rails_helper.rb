# frozen_string_literal: true

require_relative "app/config/application"
require "rack/mock"

Rails.application.boot

module RailsApp
  def get(path, params = {}, env = {})
    Rack::MockRequest.new(Rails.application).get(path, params: params, **env).body
  end

  def database_pool = ActiveRecord::Base.connection_pool
  def checked_out = database_pool.connections.count(&:in_use?)
  def in_request(&block) = Rails.application.executor.wrap(&block)

  def queries_during(&block)
    threads = Queue.new
    record = ->(*, payload) { threads << Thread.current unless payload[:name] == "SCHEMA" || payload[:cached] }
    ActiveSupport::Notifications.subscribed(record, "sql.active_record", &block)
    Array.new(threads.size) { threads.pop }
  end
end

RSpec.configure do |config|
  config.include RailsApp
  config.after do
    database_pool.release_connection
    ActiveSupport::CurrentAttributes.clear_all
  end
end
