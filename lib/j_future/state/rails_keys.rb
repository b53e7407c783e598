# frozen_string_literal: true

require "jruby/synchronized"
require_relative "current_instances"

class JFuture < BasicObject
  # The entries of Active Support's IsolatedExecutionState that a block does not get as a plain copy.
  module RailsKeys
    # These describe the thread, and not the request: that it is inside the executor, what it is timing or counting,
    # and the caches that only it may touch.
    STAYING = %w[active_execution_wrapper_* __id__ _fanout_handle_stack active_support_notifications_registry
                 active_support_local_cache_registry active_record_instrumenter active_record_query_registry
                 active_record_asynchronous_queries_tracker active_record_prepared_statements_disabled_cache
                 active_record_runtime active_record_sql_runtime active_record_async_sql_runtime
                 active_record_queries_count active_record_cached_queries_count].freeze
    # Rails keeps the last four in a thread_mattr.
    SHARED = %w[ActiveRecord::Base ActiveSupport::TimeZone ActiveSupport::TimeWithZone ActiveSupport::Duration
                ActiveRecord::Encryption::Context AbstractController::Base ActionController::Renderer
                ActionCable::Connection::Base].freeze
    THREAD_MATTR = /\Aattr_(.+)_\d+\z/

    class << self
      # A name stands for a thread_mattr of that name too, whose key ends in the id of its class.
      def treat(way, keys)
        Native.treat_keys(way, *keys)
        Native.treat_keys(way, *keys.map { |key| "attr_#{key}_*" })
      end

      # Returns the key as a message shows it, and the name by which `treat` knows it.
      def describe(key)
        attribute = key[THREAD_MATTR, 1] if ::String === key
        return ["the thread_mattr #{attribute}", attribute.to_sym] if attribute

        owner = ::Module === key ? key : key.class
        name = [::Symbol, ::String].include?(owner) ? key : owner.name
        ["IsolatedExecutionState[#{name.inspect}]", name]
      end

      # Makes a list that collects for a request or a test safe to share with its blocks.
      def collector(list) = ::JRuby::Synchronized === list ? list : list.extend(::JRuby::Synchronized)

      # Rails 8.1 keeps the error context and Current in one record, which its executor pops in tests.
      def execution_context(record)
        return Native.copy_parts(record) if ::Hash === record

        record.class.new.push.tap do |copy|
          copy.store.update(record.store)
          copy.instance_variable_set(:@current_attributes_instances,
                                     CurrentInstances.new(record.current_attributes_instances))
        end
      end
    end

    Native.carry_variable("@active_support_execution_state")
    SHARED.each { |name| Native.share_instances(name) }
    Native.treat_keys(:stays, *STAYING)
    Native.treat_keys(:same, "active_record_connection_handler")
    Native.treat_keys(:shallow, "ActiveSupport::ErrorReporter")
    Native.treat_keys(:parts, "active_record_scope_registry", "activesupport_tagged_logging_tags:*")
    Native.treat_keys(:lasting, "current_attributes_instances") { |instances| CurrentInstances.new(instances) }
    Native.treat_keys(:lasting, "active_support_execution_context") { |record| execution_context(record) }
    Native.treat_keys(:custom, "action_dispatch_server_timing_events") { |events| collector(events) }
    Native.treat_keys(:custom, "active_record_explain_registry") do |registry|
      registry.collect? ? registry.dup.tap { collector(registry.queries) } : Native.copy_parts(registry)
    end
    Native.treat_keys(:custom, "active_support_error_reporter_assertions",
                      "active_support_event_reporter_assertions") { |lists| lists.map { |list| collector(list) } }
  end
  private_constant :RailsKeys
end
