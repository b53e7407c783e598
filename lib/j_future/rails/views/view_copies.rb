# frozen_string_literal: true

require "action_view/rendering"
require_relative "builders"
require_relative "view_snapshot"

class JFuture < BasicObject
  module Internals
    # Lets a block render while its page goes on rendering. A block that is written in a view runs with its own copy of
    # that view as self, and other calls of the view's methods go to the copy too. Code that the block calls may still
    # hold the page's buffer, so a buffer raises if a block that did not make it writes to it.
    module ViewCopies
      TEXT_CURE = "Let the block return the text, or move that into a partial and render it in the block."

      CYCLES = %i[cycle current_cycle reset_cycle].freeze

      helpers = ::ActionView::Helpers
      # The view's methods that use state which changes during rendering. In a block, these go to the copy.
      STATEFUL = {
        ::ActionView::Base => %i[lookup_context view_renderer in_rendering_context],
        ::ActionView::Context => %i[output_buffer output_buffer= view_flow],
        helpers::RenderingHelper => %i[render], helpers::TranslationHelper => %i[translate t],
        helpers::CaptureHelper => %i[capture with_output_buffer content_for content_for? provide],
        helpers::CacheHelper => %i[cache cache_fragment_name], helpers::TextHelper => CYCLES
      }.freeze

      TEXT = %i[append= safe_append=].freeze
      # The buffer's methods that a block must not call on the page.
      WRITES = [*TEXT, :safe_expr_append=, :<<, :concat, :safe_concat, :capture].freeze

      class << self
        # Takes snapshots for a new block: of the current view, and of its creator's copies, which stand for their
        # originals. The result maps each view to its snapshot, and is nil outside a template.
        def capture
          notes = Native.notes
          return unless notes[:view] || notes[:snapshots]

          fresh = [*copies.values, notes[:view]].compact.uniq.to_h { |view| [view, ViewSnapshot.new(view)] }
          notes[:snapshots].to_h.transform_values { |old| fresh[copies[old]] || old }.merge(fresh)
        end

        def around(snapshots, &block)
          Native.notes[:snapshots] = snapshots.dup
          Native.choose_self { |it| ::ActionView::Base === it && snapshots.key?(it) ? receiver_for(it) : it }
          with_variables(&block)
          return if copies.each_value.all? { |copy| copy.output_buffer.empty? }

          ViewSnapshot.refuse("Template text or concat", TEXT_CURE)
        ensure
          Native.notes.delete(:snapshots)
        end

        # Returns the block's own copy of a view. A component is returned as it is, because it has no assigns, and
        # passes its calls to the view that renders it.
        def receiver_for(view)
          return view unless ::ActionView::Base === view && view.instance_variable_defined?(:@_assigns)

          snapshot = (Native.notes[:snapshots] ||= {})[view] ||= ViewSnapshot.new(view)
          copies[snapshot] ||= snapshot.copy
        end

        def guard(buffer) = Native.notes[:snapshots] ? ViewSnapshot.refuse("Template text", TEXT_CURE) : buffer

        def guard_cycle(view)
          return unless view.respond_to?(:view_flow) && ViewSnapshot.copy?(view)

          ViewSnapshot.refuse("cycle", "Call it outside the block, and pass its value as a local.")
        end

        private

        # A partial that fails halfway has set its variables too.
        def with_variables
          yield
        ensure
          copies.each { |snapshot, copy| snapshot.hand_back(copy) }
        end

        def copies = Native.notes[:copies] ||= {}
      end
    end

    expecting("rendering in a block may scramble the page") do
      view = ::ActionView::Base.empty
      %i[@lookup_context @view_renderer @output_buffer @view_flow @_assigns].each { |name| field(view, name) }
      ViewSnapshot.new(view)
      expect_method(::ActionView::StreamingFlow, :inside_fiber?)
      buffer = ::ActionView::OutputBuffer
      streaming = ::ActionView::StreamingBuffer
      hook(:claim_in_blocks, [::ActionView::Base, buffer, streaming].to_h { |type| [type, %i[initialize]] })
      hook(:before_calls, ::ActionView::Helpers::TextHelper => ViewCopies::CYCLES) { |it| ViewCopies.guard_cycle(it) }
      hook(:divert_in_blocks, ViewCopies::STATEFUL) { |it| ViewCopies.receiver_for(it) }
      hook(:divert_in_blocks, buffer => ViewCopies::WRITES, streaming => ViewCopies::TEXT) { |it| ViewCopies.guard(it) }
      hook(:note_as_view, ::ActionView::Base => %i[_run])
      Native.propagate_library(:views, -> { ViewCopies.capture }) { |all, task| ViewCopies.around(all) { task.call } }
    end
  end
end
