# frozen_string_literal: true

require_relative "kinds"

module RuboCop
  module Cop
    module JFuture
      # The part of a Flow for the ways to set a variable. Each method gives the Kinds of its node.
      module Assignments
        VARIABLES = %i[lvasgn ivasgn].freeze

        private

        # The node has no value where it is the target of a `rescue`, a `for` or a multiple assignment.
        def assignment(node)
          name, value = *node
          @variables[name] = visit(value)
        end

        # Handles a parameter or a pattern's variable, which may hold anything.
        def bound(node)
          @variables[node.children.first] = parts(node)
        end

        def named_captures(node)
          parts(node)
          node.children.first.source.scan(/\(\?[<'](\w+)/) { |(name)| @variables[name.to_sym] = nil }
          nil
        end

        def multiple_assignment(node)
          targets, values = *node
          visit(values)
          paired = values.array_type? && [*targets, *values].none?(&:splat_type?)
          targets.children.each_with_index do |target, index|
            next visit(target) unless paired && VARIABLES.include?(target.type)

            @variables[target.children.first] = @found[values.children[index]]
          end
          nil
        end

        # The old value is noted for the target, because `||=` and `&&=` test it.
        def update(node)
          target, *, value = *node
          read_target(target)
          @variables.either([value, nil]) { |branch| visit(branch) }
          @variables[target.children.first] = nil if VARIABLES.include?(target.type)
        end

        # `x ||= value` gives either what x was, unless that was nil, or the value.
        def memo(node)
          target, value = *node
          return update(node) unless VARIABLES.include?(target.type)

          name = target.children.first
          old = read_target(target)
          old ||= target.ivasgn_type? ? @owner.before_memo(name) : @variables.before_assignment(name)
          @variables.either([value, nil]) { |branch| visit(branch) }
          @variables[name] = Kinds.join(old && (old - Kinds::NIL - Kinds::UNSET), @found[value])
        end

        def read_target(target)
          VARIABLES.include?(target.type) ? @found[target] = variable(target) : parts(target)
        end
      end
      private_constant :Assignments
    end
  end
end
