# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Gives a template the values of its futures. It hooks the renderer, because that gets the view and the locals of
    # every template, in any language. It also runs outside the template, so a failure is raised as itself, and not
    # wrapped in a template error.
    module TemplateValues
      def self.await(view, options, *rest)
        controller = view.try(:controller)
        # A template that puts a future into an instance variable wants it to run in the background.
        holders = view.instance_variable_get(:@current_template) ? [] : [view, controller].compact
        given = options[:locals]
        page = holders.any? && Native.notes.delete(:page)
        locals = Native.await_for_template(controller || view, given, page, *holders)
        [view, locals.equal?(given) ? options : options.merge(locals: locals), *rest]
      end
    end

    expecting("a template gets futures, and not their values") do
      renderer = ::ActionView::Renderer
      entrances = %i[render_to_object render_partial render_body]
      entrances.each { |name| expect_method(renderer, name, [%i[req view], %i[req options]]) }
      field(::ActionView::Base.empty, :@current_template)
      hook(:rewrite_arguments, renderer => entrances) { |args| TemplateValues.await(*args) }
    end
  end
end
