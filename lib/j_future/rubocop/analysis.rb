# frozen_string_literal: true

require_relative "instance_variables"
require_relative "owners"

module RuboCop
  module Cop
    module JFuture
      # What is known of the expressions of one file.
      class Analysis
        def initialize(root)
          @found = {}.compare_by_identity
          @owners = Hash.new { |all, owner| all[owner] = InstanceVariables.new(@found) }
          @owners[:script].add(nil, [root])
          root.each_node { |node| place(node) }
          @owners.each_value(&:run)
        end

        def future?(node)
          Kinds.future?(@found[node])
        end

        # A test of a variable that may be unset is no mistake.
        def surely_future?(node)
          future?(node) && !@found[node].include?(:unset)
        end

        def job?(node)
          @found[node].include?(:job)
        end

        def hash?(node)
          @found[node] && @found[node] - Kinds::UNSET == Kinds::HASH
        end

        # The innermost expressions whose value can become that of the node.
        def results(node)
          case node&.type
          when nil then []
          when :begin, :kwbegin, :and, :or, :when, :in_pattern, :resbody then results(node.children.last)
          when :if, :case, :case_match then node.children.drop(1).flat_map { |branch| results(branch) }
          when :rescue then node.children.drop(node.children.last ? 1 : 0).flat_map { |branch| results(branch) }
          when :ensure then results(node.children.first)
          else [node]
          end
        end

        private

        def place(node)
          if Owners.method?(node)
            @owners[Owners.of_method(node)].add(node.method_name, [node.arguments, node.body])
          elsif Owners.class?(node)
            @owners[Owners.of_body(node)].add(nil, [node.children.last])
          else
            exposed_by(node).each { |name| @owners[Owners.of_method(node)].expose(name) }
          end
        end

        # A block in a class's body, such as that of a `before_action`, may run as one of its objects.
        def exposed_by(node)
          if node.send_type? && (node.command?(:attr_writer) || node.command?(:attr_accessor))
            node.arguments.select(&:basic_literal?).map { |name| :"@#{name.value}" }
          elsif node.ivasgn_type? && node.each_ancestor.take_while { |outer| !Owners.scope?(outer) }.any?(&:block_type?)
            [node.children.first]
          else
            []
          end
        end
      end
      private_constant :Analysis
    end
  end
end
