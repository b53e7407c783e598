# frozen_string_literal: true

require "active_support/lazy_load_hooks"
require "active_support/version"

class JFuture < BasicObject
  # Loads what reaches into Rails' private parts: a file for each reach, in folders by topic.
  module Internals
    UNINTERRUPTED = { ::Object => :never }.freeze
    INTERRUPTIBLE = { ::Object => :immediate }.freeze
    AT_ONCE = %w[caches/query_cache_setting caches/local_cache].freeze
    ON_LOAD = {
      active_record: %w[queries/query_totals queries/async_queries queries/roles
                        ../database/active_record ../database/checkouts ../database/shared_connections],
      action_view: %w[views/view_copies views/template_values],
      action_controller: %w[views/controller_copies views/action_failures sharing/requests],
      action_mailer: %w[views/controller_copies views/action_failures]
    }.freeze
    # These are loaded only where code can be reloaded. In production the executor takes no lock, and no class changes.
    RELOADING = %w[reloading/reload_lock reloading/reload_check].freeze

    class << self
      def install
        load_all(AT_ONCE)
        ON_LOAD.each { |hook, files| ::ActiveSupport.on_load(hook, yield: true) { load_all(files) } }
        ::ActiveSupport.on_load(:after_initialize, yield: true) do |app|
          CurrentInstances.reloading = !(app.config.cache_classes && app.config.eager_load)
          load_all(RELOADING) if CurrentInstances.reloading
        end
      end

      def rails?(versions) = ::Gem::Requirement.new(versions).satisfied_by?(::ActiveSupport.gem_version.release)

      # Runs a block that patches Rails. If this Rails lacks a part that the patch needs, the block must raise before it
      # changes anything, and this then warns of the consequence.
      def expecting(consequence)
        yield
      rescue ::NameError, ::ArgumentError => e
        caution "Rails #{::ActiveSupport.gem_version} lacks a part that the gem expects, so #{consequence}: " \
                "#{e.message.lines.first.chomp}"
      end

      def caution(sentence)
        text = "j_future: #{sentence}"
        warn text
        ::Rails.logger&.warn(text) if defined?(::Rails.logger)
        nil
      end

      # Prepends the patch to the owner. It raises unless the owner has each method that the patch overrides, with the
      # same parameters.
      def override(owner, patch)
        (patch.instance_methods + patch.private_instance_methods).each do |name|
          expect_method(owner, name, patch.instance_method(name).parameters)
        end
        owner.prepend(patch)
      end

      # Raises unless the owner has this method with these parameters. Parameters that begin with `*` match any others.
      def expect_method(owner, name, parameters = [])
        found = owner.instance_method(name).parameters
        shapes = [found, parameters].map { |list| shape(list) }
        return if shapes.uniq.one? || shapes.any? { |shape| shape.first == :rest }

        raise ::NameError, "#{owner}##{name} has other parameters: #{found.inspect}"
      end

      # Puts one of Native's stand-ins in the place of each method. These pass on any arguments.
      def hook(kind, methods, &block)
        existing(methods).each { |owner, name| Native.public_send(kind, owner, name, &block) }
      end

      # Each owner with each of its names. A missing method raises here, before any has been replaced.
      def existing(methods)
        methods.flat_map { |owner, names| [owner].product(names) }.each { |owner, name| owner.instance_method(name) }
      end

      def field(object, name)
        object.instance_variable_get(name) ||
          (raise ::NameError, "#{object.class} has no #{name}" unless object.instance_variable_defined?(name))
      end

      # Runs the block with other threads' raises put off until it ends. JRuby never frees a lock if a Timeout.timeout
      # hits the thread just as it takes that lock.
      def undisturbed(&block) = ::Thread.handle_interrupt(UNINTERRUPTED, &block)
      def disturbable(&block) = ::Thread.handle_interrupt(INTERRUPTIBLE, &block)

      private

      # Reduces a list of parameters to what callers depend on. The name of a keyword matters, but other names do not,
      # and nor does a block parameter.
      def shape(parameters)
        parameters.filter_map { |kind, name| kind.start_with?("key") ? [kind, name] : (kind unless kind == :block) }
      end

      def load_all(files) = files.each { |name| require_relative name }
    end
  end
  private_constant :Internals
end
