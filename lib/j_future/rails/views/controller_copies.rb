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
          copy.instance_variable_set(:@_lookup_context, Lookups.for_block(lookups_of(controller)))
          copy.instance_variable_set(:@_view_renderer, nil)
        end
      end

      def self.lookups_of(controller)
        source = Native.notes[:lookups]&.[](controller) || controller
        source.instance_variable_get(:@_lookup_context) ||
          controller.clone.tap { Native.claim_copy(_1) }.lookup_context
      end

      # A block's look-ups all go to one copy, so that they follow the formats which it has set.
      def self.for_lookups(controller) = (Native.notes[:lookups] ||= {})[controller] ||= receiver_for(controller)
    end

    expecting("render_to_string in a block may change the format of its action's page") do
      hook(:claim_in_blocks, ::ActionView::Rendering => %i[initialize])
      hook(:divert_in_blocks, ::AbstractController::Rendering => %i[render_to_string]) do |controller|
        ControllerCopies.receiver_for(controller)
      end
      hook(:divert_in_blocks, ::ActionView::ViewPaths => %i[lookup_context], ::ActionView::Rendering => %i[view_renderer]) do |it|
        ControllerCopies.for_lookups(it)
      end
    end
  end
end
