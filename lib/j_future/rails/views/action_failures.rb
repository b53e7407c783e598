# frozen_string_literal: true

require "active_support/rescuable"

class JFuture < BasicObject
  module Internals
    expecting("with await_before_render, a future that has failed also fails the page that rescue_from renders") do
      settings = Railtie.config.j_future
      hook(:before_calls, ::AbstractController::Base => %i[process]) do |controller|
        Native.begin_action(controller) if settings[:await_before_render]
      end
      hook(:before_calls, ::ActiveSupport::Rescuable => %i[rescue_with_handler]) { |it| Native.fail_action(it) }
    end
  end
end
