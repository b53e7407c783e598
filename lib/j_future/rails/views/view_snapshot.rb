# frozen_string_literal: true

require_relative "lookups"
require_relative "view_variables"

class JFuture < BasicObject
  module Internals
    # A view as it was when a future was made. The page goes on changing the view itself, for each partial that it
    # enters, so a block renders on a copy that is made from this.
    class ViewSnapshot
      # Rails' helpers cache these objects for one view. The copy drops them, so that they are made anew for it.
      MEMOS = %i[@tag_builder @_scope_key_by_partial_cache].freeze
      # The state of rendering, which each copy has for itself.
      OWN = %i[@lookup_context @view_renderer @output_buffer @view_flow @current_template @virtual_path @_cycles].freeze

      # A read-only copy of the page's content_for, for a block.
      class Flow < ::ActionView::OutputFlow
        # Whether more content may still arrive. A streamed layout runs before its template, and resumes the template
        # whenever it reads a part that is missing. A block cannot do that.
        def self.incomplete?(flow)
          return flow.incomplete if Flow === flow

          ::ActionView::StreamingFlow === flow && !flow.content.key?(:layout) && flow.__send__(:inside_fiber?)
        end

        attr_reader :incomplete

        def initialize(page, incomplete)
          super()
          page.each { |name, text| content[name] = text.dup }
          @incomplete = incomplete
        end

        def get(name)
          return super if content.key?(name) || !incomplete

          ViewSnapshot.refuse("In a streamed layout, yield(#{name.inspect})", "Read it before you make the future.")
        end

        # Allows only :layout to be set, which is how a layout that is rendered inside the block gets its template's
        # text.
        def set(name, text) = name == :layout ? super : append(name, text)

        def append(name, _text) = ViewSnapshot.refuse("content_for(#{name.inspect})", "Call it outside the block.")
        alias append! append
      end

      def self.refuse(what, cure)
        raise ::ActionView::ActionViewError,
              "#{what} cannot be used in a future's block, because it belongs to the page, which has moved on. #{cure}"
      end

      def self.copy?(view) = Flow === view.view_flow

      def initialize(view)
        @view = view
        @variables = ViewVariables.of(view)
        @number = ViewVariables::NUMBERS.increment_and_get
        @lookup_context = Lookups.copy(@variables.fetch(:@lookup_context))
        flow = @variables.fetch(:@view_flow)
        @flow = Flow.new(flow.content, Flow.incomplete?(flow))
      end

      # Makes a view for one block. It uses clone, because dup would lose the helpers that the view was extended with.
      def copy
        view = @view.clone
        Native.claim_copy(view)
        (view.instance_variables - @variables.keys).each { |name| view.remove_instance_variable(name) }
        lookup_context = Lookups.for_block(@lookup_context)
        own = { "@lookup_context": lookup_context, "@view_renderer": ::ActionView::Renderer.new(lookup_context),
                "@output_buffer": ::ActionView::OutputBuffer.new,
                "@view_flow": Flow.new(@flow.content, @flow.incomplete) }
        @variables.merge(own).each { |name, value| view.instance_variable_set(name, value) }
        MEMOS.each { |name| view.remove_instance_variable(name) if view.instance_variable_defined?(name) }
        view
      end

      def hand_back(copy)
        ViewVariables.new(@view, @variables, [@number, Native.item_number]).take_from(copy, except: MEMOS + OWN)
      end
    end
  end
end
