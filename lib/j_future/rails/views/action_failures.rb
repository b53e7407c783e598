# frozen_string_literal: true

require "active_support/rescuable"

class JFuture < BasicObject
  module Internals
    expecting("a future that has failed also fails the page that rescue_from renders") do
      hook(:note_as_page, ::AbstractController::Rendering => %i[render])
      hook(:before_calls, ::AbstractController::Base => %i[process]) { |it| Native.begin_action(it) }
      hook(:before_calls, ::ActiveSupport::Rescuable => %i[rescue_with_handler]) { |it| Native.fail_action(it) }
    end
  end
end
