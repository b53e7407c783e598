# frozen_string_literal: true

require_relative "app/config/application"
require "rack/mock"

Rails.application.boot

# The Railtie has replaced spec_helper's silent handler with one that writes to the log or to Rails.error. The collector
# reports a failure whenever it likes, so one example's unread failure would turn up in what a later example checks.
JFuture.on_unhandled_error { nil }

module RailsApp
  # Rails 7.2 can deadlock if one thread subscribes while another publishes, so these subscriptions are for good.
  LISTENERS = %w[sql.active_record process_action.action_controller perform.active_job].to_h do |event|
    listeners = Concurrent::Array.new
    ActiveSupport::Notifications.subscribe(event) { |*, payload| listeners.dup.each { |one| one.call(payload) } }
    [event, listeners]
  end

  def get(path, params = {}, env = {})
    Rack::MockRequest.new(Rails.application).get(path, params: params, **env).body
  end

  # The response of PagesController to a request whose action is the block.
  def page(path = "/page", &action) = Rack::MockRequest.new(Rails.application).get(path, "spec.hook" => action)

  def with_setting(name, value)
    before = Rails.configuration.j_future[name]
    Rails.configuration.j_future[name] = value
    yield
  ensure
    Rails.configuration.j_future[name] = before
  end

  def database_pool = ActiveRecord::Base.connection_pool
  def checked_out = database_pool.connections.count(&:in_use?)
  def in_request(&block) = Rails.application.executor.wrap(&block)

  # A query gives its connection back unless the thread has asked for one.
  def count_and_hold = Person.connection && Person.count

  # The payloads of an event, each with the thread that published it.
  def published(event)
    seen = Queue.new
    LISTENERS.fetch(event).push(listener = ->(payload) { seen << payload.merge(thread: Thread.current) })
    yield
    Array.new(seen.size) { seen.pop }
  ensure
    LISTENERS.fetch(event).delete(listener)
  end

  def queries_during(&block)
    published("sql.active_record", &block).reject { |query| %w[SCHEMA TRANSACTION].include?(query[:name]) }
  end

  def own_queries_during(&block) = queries_during(&block).select { |query| query[:thread] == Thread.current }

  # A block that outlived its example would add its query, its connection or its event to what the next one counts.
  def finish_blocks
    release_gates_and_pools
    wait_until { Array(@executors).all?(&:terminated?) && Factory.stats.values_at(:active, :queued) == [0, 0] }
  end
end

RSpec.configure do |config|
  config.include RailsApp
  # A job that runs outside a request leaves its context on the thread, where later futures would inherit it.
  # An empty request makes Rails clear all such state.
  config.before { in_request { nil } }
  config.after do
    database_pool.release_connection
    ActiveSupport::CurrentAttributes.clear_all
    finish_blocks
  end
end
