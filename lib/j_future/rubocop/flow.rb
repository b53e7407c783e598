# frozen_string_literal: true

require_relative "assignments"
require_relative "control_flow"
require_relative "owners"
require_relative "variables"

module RuboCop
  module Cop
    module JFuture
      # Goes through one method, or the body of one class, in the order in which it runs, and notes the Kinds of each
      # expression. A variable counts as a future only where it is one on every path.
      class Flow
        include Assignments
        include ControlFlow

        VISITORS = {
          lvar: :variable, ivar: :variable, begin: :sequence, kwbegin: :sequence, send: :call, csend: :call,
          block: :call_with_block, numblock: :call_with_block, itblock: :call_with_block,
          lvasgn: :assignment, ivasgn: :assignment, masgn: :multiple_assignment,
          or_asgn: :memo, match_with_lvasgn: :named_captures, op_asgn: :update, and_asgn: :update,
          if: :choice, case: :selection, case_match: :selection, and: :short_circuit, or: :short_circuit,
          while: :repetition, until: :repetition, while_post: :repetition, until_post: :repetition, for: :repetition,
          rescue: :recovery, ensure: :clean_up, return: :jump, next: :jump, break: :jump, redo: :jump, retry: :jump,
          hash: :hash_literal, nil: :nil_literal,
          **%i[arg optarg restarg kwarg kwoptarg kwrestarg blockarg match_var].to_h { |type| [type, :bound] }
        }.freeze

        # +owner+ is the InstanceVariables of the code's object, and +found+ gets the Kinds of each node.
        def initialize(code, owner, found)
          @code = code
          @owner = owner
          @found = found
        end

        # Analyses the code, and returns the assignments that it makes itself.
        def run
          @variables = Variables.new(@owner.on_entry(@code.compact))
          @code.each { |node| visit(node) }
          @variables.writes.select(&:direct)
        end

        private

        def visit(node)
          return if node.nil? || Owners.scope?(node)

          @found[node] = send(VISITORS.fetch(node.type, :parts), node)
        end

        def parts(node)
          node.each_child_node { |child| visit(child) }
          nil
        end

        def sequence(node)
          node.children.map { |child| visit(child) }.last
        end

        def variable(node)
          @variables[node.children.first]
        end

        def hash_literal(node)
          parts(node) || Kinds::HASH
        end

        def nil_literal(_node)
          Kinds::NIL
        end

        def call(node)
          receiver = visit(node.receiver)
          node.arguments.each { |argument| visit(argument) }
          return jump(nil) if node.command?(:raise) || node.command?(:fail)

          own_call(node.method_name) if node.receiver.nil? || node.self_receiver?
          Kinds.of_call(node, receiver)
        end

        def own_call(method)
          @owner.assigned_by(method).each { |name| @variables.perhaps_assigned(name, @owner[name]) }
        end

        def call_with_block(node)
          call, parameters, body = *node
          kinds = visit(call)
          names = node.block_type? ? parameter_names(parameters) : []
          later = assignments.select { |_, position| position >= node.source_range.end_pos }.map(&:first)
          @variables.in_block(names, later) { visit(body) }
          kinds
        end

        def parameter_names(parameters)
          parameters.each_descendant.select { |node| node.type.to_s.end_with?("arg") }.map { |arg| arg.children.first }
        end

        # Each variable that the code assigns, and where in the source it does so.
        def assignments
          @assignments ||= @code.compact.flat_map { |node| assignments_in(node) }
        end

        def assignments_in(node)
          return [] if Owners.scope?(node)

          inner = node.each_child_node.flat_map { |child| assignments_in(child) }
          VARIABLES.include?(node.type) ? [[node.children.first, node.source_range.begin_pos], *inner] : inner
        end
      end
      private_constant :Flow
    end
  end
end
