# frozen_string_literal: true

require "abstract_controller/rendering"
require "action_view/rendering"
require_relative "lookups"

class JFuture < BasicObject
  module Internals
    # A block's render_to_string runs on a copy of the controller. On the controller itself it would change the
    # formats and the content type of the page that the action renders meanwhile.
    module ControllerCopies
      def self.receiver_for(controller)
        return controller unless ::ActionView::Rendering === controller

        controller.clone.tap do |copy|
          Native.claim_copy(copy)
          copy.instance_variable_set(:@_lookup_context, Lookups.for_block(controller.lookup_context))
          copy.instance_variable_set(:@_view_renderer, nil)
        end
      end
    end

    expecting("render_to_string in a block may change the format of its action's page") do
      hook(:claim_in_blocks, ::ActionView::Rendering => %i[initialize])
      hook(:divert_in_blocks, ::AbstractController::Rendering => %i[render_to_string]) do |controller|
        ControllerCopies.receiver_for(controller)
      end
    end
  end
end
