# frozen_string_literal: true

require_relative "owners"

module RuboCop
  module Cop
    module JFuture
      # Finds the innermost expressions whose value can become that of a larger one.
      module Results
        class << self
          def of(node)
            return [] unless node

            parts = deciding_parts(node)
            parts ? parts.flat_map { |part| of(part) } : [node]
          end

          # The expressions that can be a method's result: the end of its body, and the values of its early returns.
          def of_method(body)
            [body, *returns_in(body).select { |jump| jump.children.one? }.map { |jump| jump.children.first }]
          end

          private

          # The left of `||` or `&&` is left out, because a future there is a mistake of its own.
          def deciding_parts(node)
            parts = node.children
            case node.type
            when :begin, :kwbegin, :and, :or, :when, :in_pattern, :resbody then parts.last(1)
            when :if, :case, :case_match then parts.drop(1)
            when :rescue then parts.drop(parts.last ? 1 : 0)
            when :ensure then parts.first(1)
            end
          end

          def returns_in(node)
            return [] if Owners.scope?(node) || (node.block_type? && node.lambda?)

            (node.return_type? ? [node] : []) + node.each_child_node.flat_map { |child| returns_in(child) }
          end
        end
      end
      private_constant :Results
    end
  end
end
