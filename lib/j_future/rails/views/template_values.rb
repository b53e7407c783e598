# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Implements await_before_render. It hooks the renderer, because that gets the view and the locals of every
    # template, in any language. It also runs outside the template, so a failure is raised as itself, and not wrapped in
    # a template error.
    module TemplateValues
      SETTINGS = Railtie.config.j_future
      ADVISED = ::Java::JavaUtilConcurrentAtomic::AtomicBoolean.new

      class << self
        def for_renderer(args)
          setting = SETTINGS[:await_before_render]
          return await(*args) if setting

          advise(*args) if setting.nil? && !ADVISED.get && (::Rails.env.development? || ::Rails.env.test?)
          args
        end

        private

        def await(view, options, *rest)
          controller = view.try(:controller)
          holders = outermost?(view) ? [view, controller].compact : []
          given = options[:locals]
          locals = Native.await_for_template(controller || view, given, *holders)
          [view, locals.equal?(given) ? options : options.merge(locals: locals), *rest]
        end

        # Whether no template is running yet. Instance variables are awaited only then, because a template that puts a
        # future into one wants it to run in the background.
        def outermost?(view) = view.instance_variable_get(:@current_template).nil?

        def advise(view, options, *)
          name = (future_in(view.try(:assigns))&.then { |key| "@#{key}" } if outermost?(view))
          name ||= future_in(options[:locals])
          return unless name && ADVISED.compare_and_set(false, true)

          ::Rails.logger&.warn("j_future: #{name} reaches a template as a future, which a condition always takes for " \
                               "true. Set config.j_future.await_before_render to true, or to false to keep it so.")
        end

        def future_in(values)
          values.find { |_, value| Native.template_would_await?(value) }&.first if ::Hash === values
        end
      end
    end

    expecting("await_before_render has no effect") do
      renderer = ::ActionView::Renderer
      entrances = %i[render_to_object render_partial render_body]
      entrances.each { |name| expect_method(renderer, name, [%i[req view], %i[req options]]) }
      field(::ActionView::Base.empty, :@current_template)
      hook(:rewrite_arguments, renderer => entrances) { |args| TemplateValues.for_renderer(args) }
    end
  end
end
