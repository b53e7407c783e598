# frozen_string_literal: true

class JFuture < BasicObject
  # A copy of one thread's CurrentAttributes, locale, time zone, log tags and error context.
  class RequestState
    def initialize
      @current = current_instances.transform_values { |instance| [instance.class, instance.attributes.dup] }
      @locale = ::I18n.locale if defined?(::I18n)
      @zone = ::Time.zone if ::Time.respond_to?(:zone)
      @tags = tagged_formatters.map { |formatter| [formatter, formatter.current_tags.dup] }
      @context = ::ActiveSupport::ExecutionContext.to_h if defined?(::ActiveSupport::ExecutionContext)
    end

    def apply(guest:, &block)
      with_current(guest) { with_locale { with_zone { with_tags { with_context(&block) } } } }
    end

    private

    # Rails has no public way to list them. This one is the same from 6.1 to 8.1, wherever they are stored.
    def current_instances = ::ActiveSupport::CurrentAttributes.send(:current_instances)

    # On its own thread the block's instances stay for the executor, which runs their `resets` callbacks.
    def with_current(guest)
      instances = current_instances
      hosts = instances.dup
      instances.replace(@current.transform_values { |type, attributes| instance_of(type, attributes) })
      yield
    ensure
      instances.replace(hosts) if guest
    end

    # By name, because the class may have been reloaded while the block was queued.
    def instance_of(type, attributes)
      (::ActiveSupport::Inflector.safe_constantize(type.name) || type).new.tap do |made|
        made.attributes = attributes.dup
      end
    end

    def with_locale(&block) = @locale ? ::I18n.with_locale(@locale, &block) : yield
    def with_zone(&block) = ::Time.respond_to?(:use_zone) ? ::Time.use_zone(@zone, &block) : yield
    def with_context(&block) = @context ? ::ActiveSupport::ExecutionContext.set(**@context, &block) : yield

    def with_tags
      hosts = @tags.map { |formatter, _| [formatter, formatter.current_tags.dup] }
      assign_tags(@tags)
      yield
    ensure
      assign_tags(hosts)
    end

    def assign_tags(tags_by_formatter)
      tags_by_formatter.each do |formatter, tags|
        formatter.clear_tags!
        formatter.push_tags(*tags)
      end
    end

    def tagged_formatters
      logger = ::Rails.logger
      loggers = logger.respond_to?(:broadcasts) ? logger.broadcasts : [logger]
      loggers.filter_map do |one|
        one.formatter if one.respond_to?(:formatter) && one.formatter.respond_to?(:current_tags)
      end
    end
  end
  private_constant :RequestState
end
