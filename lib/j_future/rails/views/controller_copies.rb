# frozen_string_literal: true

require "abstract_controller/rendering"
require "action_view/rendering"
require_relative "lookups"
require_relative "view_variables"

class JFuture < BasicObject
  module Internals
    # A block renders, and looks templates up, on a copy of the controller. On the controller itself it would change
    # the formats and the content type of the page that the action renders meanwhile.
    module ControllerCopies
      class << self
        def for_rendering(controller)
          return controller unless ::ActionView::Rendering === controller

          copy_of(controller).tap do |copy|
            place = [ViewVariables::NUMBERS.increment_and_get, 0]
            (Native.notes[:rendering] ||= []) << [ViewVariables.new(controller, ViewVariables.of(copy), place), copy]
          end
        end

        # Gives the controller the variables that its helper methods have set. Rails' own begin with an underscore.
        def hand_back
          Native.notes.delete(:rendering)&.each do |variables, copy|
            variables.take_from(copy, except: copy.instance_variables.grep(/\A@_/))
          end
        end

        # A block's look-ups all go to one copy, so that they follow the formats which it has set.
        def for_lookups(controller) = (Native.notes[:lookups] ||= {})[controller] ||= copy_of(controller)

        private

        def copy_of(controller)
          controller.clone.tap do |copy|
            Native.claim_copy(copy)
            lookups = (Native.notes[:lookups]&.[](controller) || copy).lookup_context
            copy.instance_variable_set(:@_lookup_context, Lookups.for_block(lookups))
            copy.instance_variable_set(:@_view_renderer, nil)
          end
        end
      end
    end

    expecting("rendering in a block may change the format of its action's page") do
      rendering = { ::AbstractController::Rendering => %i[render_to_string] }
      lookups = { ::ActionView::ViewPaths => %i[lookup_context], ::ActionView::Rendering => %i[view_renderer] }
      hook(:claim_in_blocks, ::ActionView::Rendering => %i[initialize])
      hook(:divert_in_blocks, rendering) { |it| ControllerCopies.for_rendering(it) }
      hook(:after_calls, rendering) { ControllerCopies.hand_back }
      hook(:divert_in_blocks, lookups) { |it| ControllerCopies.for_lookups(it) }
    end
  end
end
