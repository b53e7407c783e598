# frozen_string_literal: true

module RuboCop
  module Cop
    module JFuture
      # The changes that MissingAwait makes to the source.
      module Corrections
        class << self
          def await(corrector, node)
            if bare_call?(node)
              corrector.wrap(node, "JFuture.await((", "))")
            else
              corrector.wrap(node, "JFuture.await(", ")")
            end
          end

          # Turns `x ||= y` into `x = JFuture.await(x) || y`, and does the same for `&&=`.
          def spell_out(corrector, assignment)
            target, value = *assignment
            operator = assignment.loc.operator
            corrector.replace(operator, "= JFuture.await(#{target.source}) #{operator.source.chop}")
            corrector.wrap(value, "(", ")") unless value.basic_literal? || value.variable?
          end

          private

          # A call that has arguments but no parentheses cannot always stand as an argument itself.
          def bare_call?(node)
            return bare_call?(node.children.last) if node.assignment?

            call = node.respond_to?(:send_node) ? node.send_node : node
            call.call_type? && call.dot? && call.arguments? && !call.parenthesized?
          end
        end
      end
      private_constant :Corrections
    end
  end
end
