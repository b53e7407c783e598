# frozen_string_literal: true

require_relative "kinds"

module RuboCop
  module Cop
    module JFuture
      # The part of a Flow for branches, loops and jumps. Each method gives the Kinds of its node.
      module ControlFlow
        private

        def choice(node)
          condition, *branches = *node
          visit(condition)
          one_body_of(branches)
        end

        def selection(node)
          subject, *clauses, otherwise = *node
          visit(subject)
          # A pattern that fails may have bound some of its variables.
          clauses.each { |clause| clause.children[0...-1].each { |test| visit(test) } }
          one_body_of([*clauses.map { |clause| clause.children.last }, otherwise])
        end

        def short_circuit(node)
          left = visit(node.lhs)
          one_of([node.rhs, nil]) { |right| right ? visit(right) : left }
        end

        # An empty body gives nil.
        def one_body_of(bodies)
          one_of(bodies) { |body| body ? visit(body) : Kinds::NIL }
        end

        # Combines the results of the branches. One that never reaches its end, such as one that raises, is left out.
        def one_of(branches)
          results = []
          @variables.either(branches) do |branch|
            kinds = yield branch
            results << kinds if @variables.state
          end
          Kinds.join_all(results)
        end

        def repetition(node)
          steps = node.post_condition_loop? ? node.children.reverse : node.children
          @variables.repeatedly { steps.each { |step| visit(step) } }
          nil
        end

        def recovery(node)
          return recovery_once(node) if node.each_descendant(:retry).none?

          @variables.repeatedly { recovery_once(node) }
          nil
        end

        def recovery_once(node)
          body, *handlers, otherwise = *node
          kinds = nil
          on_error = @variables.throughout { kinds = visit(body) }
          one_of([nil, *handlers]) do |handler|
            next otherwise ? visit(otherwise) : kinds unless handler

            @variables.state = on_error
            sequence(handler)
          end
        end

        def clean_up(node)
          body, clause = *node
          kinds = nil
          on_any_exit = @variables.throughout { kinds = visit(body) }
          after_body = @variables.state
          @variables.state = on_any_exit
          first_write = @variables.writes.size
          visit(clause)
          changed = @variables.writes.drop(first_write).map(&:name)
          @variables.state = after_body&.reject { |name, _| changed.include?(name) }
          kinds
        end

        def jump(node)
          parts(node) if node
          @variables.state = nil
        end
      end
      private_constant :ControlFlow
    end
  end
end
