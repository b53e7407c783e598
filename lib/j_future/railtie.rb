# frozen_string_literal: true

require "rails/version"

if Rails.gem_version.release < Gem::Version.new("7.2")
  raise "This j_future needs Rails 7.2 or later, so stay on j_future 1.2 while you use Rails #{Rails.gem_version}."
end

require "active_support/executor"
require "active_support/notifications"
require "active_support/ordered_options"
require_relative "database/connections"
require_relative "rails/execution"
require_relative "rails/instrumentation"
require_relative "rails/internals"
require_relative "rails/java_errors"
require_relative "rails/kept_arguments"
require_relative "rails/waiting"

class JFuture < BasicObject
  # Wires the gem into Rails. The hooks are set as this file loads, not in an initializer, so that they also work
  # when the gem is required after the application has booted.
  class Railtie < ::Rails::Railtie
    settings = config.j_future = ::ActiveSupport::OrderedOptions.new
    settings.load_relations = true
    settings.extra_connections = true
    settings.drain_timeout_millis = 5_000

    Native.track_requests
    ::ActiveSupport::Executor.to_run { Native.begin_request }
    ::ActiveSupport::Executor.to_complete { Native.end_request }
    Native.propagate_framework(:rails, -> { Execution.new }) { |execution, task| execution.run(&task) }
    Native.propagate_library(:rails, -> { true if Instrumentation.heard? }) { |_, task| Instrumentation.span(task) }
    ::JFuture.on_unhandled_error { |error| Instrumentation.report(error) }
    Native.around_reports { |report| Connections.returning_new(&report) }
    Native.time_all_runs
    # Rails' executor and a worker's wake-up add about this much to each block. A reader spins for that much longer
    # before it parks, which saves a wake-up when the block is quick.
    Native.expect_overhead_millis(0.25)

    # Load a relation while the application's hooks are still in force, because they may choose the tenant or schema.
    Native.after_each_run { |result| result.load if Connections.relation?(result) && settings.load_relations }

    Native.around_waits { |wait| Waiting.attend(wait) }
    Native.drain_at_exit { settings.drain_timeout_millis }

    Internals.install
    KeptArguments.install
    JavaErrors.install
    require_relative "rails/races" if ::Rails.env.local?

    config.after_initialize do
      next if [true, false].include?(settings.extra_connections)

      raise ::ArgumentError, "config.j_future.extra_connections must be true or false, not " \
                             "#{settings.extra_connections.inspect}"
    end

    # Without concurrency, Rails' executor admits one thread at a time. A block on another thread could then never start
    # while its request waits for it, so run blocks inline.
    config.after_initialize { |app| Native.require_inline(app.config.allow_concurrency == false) }
  end
end
