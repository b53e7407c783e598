# frozen_string_literal: true

module RuboCop
  module Cop
    module JFuture
      # Says whose instance variables a piece of code uses. Code that shares them gets equal answers.
      module Owners
        extend NodePattern::Macros

        # @!method self.class_block?(node)
        def_node_matcher :"self.class_block?", <<~PATTERN
          (block (send (const {nil? cbase} {:Class :Module :Struct :Data}) {:new :define} ...) ...)
        PATTERN

        class << self
          def method?(node)
            node.def_type? || node.defs_type?
          end

          def class?(node)
            node.class_type? || node.module_type? || node.sclass_type? || class_block?(node)
          end

          # Whether the node has variables of its own.
          def scope?(node)
            method?(node) || class?(node)
          end

          def of_body(class_node)
            [class_node.object_id, :class]
          end

          # For a method, or for other code in a class that is about its objects, such as an `attr_writer`.
          # Nothing is known of the objects of a method that is in no class, so that stands alone.
          def of_method(node)
            nearest, outer = node.each_ancestor.select { |ancestor| scope?(ancestor) }
            return node.object_id unless nearest && class?(nearest)
            return of_singleton(nearest, outer) if nearest.sclass_type?

            node.defs_type? ? of_body(nearest) : [nearest.object_id, :objects]
          end

          private

          def of_singleton(sclass, outer)
            of_body(outer && sclass.children.first.self_type? ? outer : sclass)
          end
        end
      end
      private_constant :Owners
    end
  end
end
