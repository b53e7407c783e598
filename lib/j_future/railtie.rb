# frozen_string_literal: true

require "active_support/current_attributes"
require "active_support/dependencies"
require "active_support/notifications"
require "active_support/ordered_options"
require_relative "rails/internals/check_in"
require_relative "rails/connections"
require_relative "rails/database_state"
require_relative "rails/execution"
require_relative "rails/instrumentation"
require_relative "rails/internals/reload_lock"
require_relative "rails/request_state"
require_relative "rails/internals/shared_connections"

class JFuture < BasicObject
  # Wires the gem into Rails. The hooks are set as this file loads, not in an initializer, so that they are
  # outside the application's own, and also work when the gem is required after the application has booted.
  class Railtie < ::Rails::Railtie
    settings = config.j_future = ::ActiveSupport::OrderedOptions.new
    settings.load_relations = true
    settings.drain_timeout_millis = 5_000

    ::JFuture.propagate(:rails, capture: -> { Execution.new }) do |execution, task|
      Instrumentation.span(execution) { execution.run(&task) }
    end
    ::JFuture.subscribe { |event| Instrumentation.publish(event) }
    ::JFuture.on_unhandled_error { |error| Instrumentation.report(error) }

    # Innermost, because the application's hooks may choose the tenant or schema that the SQL is for.
    Native.propagate_innermost(-> { settings.load_relations }) do |wanted, task|
      result = task.call
      result.load if wanted && DatabaseState.relation?(result)
    end
    Native.around_long_waits { |wait| ReloadLock.permitting_loads { Connections.lending(&wait) } }
    Native.refuse_nested_work_if { Connections.in_transaction? }
    Native.drain_at_exit { settings.drain_timeout_millis }

    ::ActiveSupport.on_load(:active_record) do
      DatabaseState.loaded!
      ::ActiveRecord::ConnectionAdapters::ConnectionPool.prepend(CheckIn)
      SharedConnections.watch(::ActiveRecord::ConnectionAdapters::ConnectionPool)
    end

    # Such an executor admits one thread at a time, so a worker could never join a request that waits for it.
    config.after_initialize { |app| Native.set_inline(:rails, app.config.allow_concurrency == false) }
  end
end
