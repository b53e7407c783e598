# frozen_string_literal: true

require_relative "instance_variables"
require_relative "owners"

module RuboCop
  module Cop
    module JFuture
      # What is known of the expressions of one file.
      class Analysis
        extend NodePattern::Macros

        # @!method writer_names(node)
        def_node_matcher :writer_names, "(send nil? {:attr_writer :attr_accessor} $...)"

        # The root is nil for a file that need not be analysed, and nothing is then known to be a future.
        def initialize(root)
          @found = {}.compare_by_identity
          @owners = Hash.new { |all, owner| all[owner] = InstanceVariables.new(@found) }
          @owners[:script].add(nil, [root])
          root&.each_node { |node| place(node) }
          @owners.each_value(&:run)
        end

        def future?(node)
          Kinds.future?(@found[node])
        end

        # Whether the node is a future on every path. A variable that may also be unset is not, because it is no mistake
        # to test that.
        def surely_future?(node)
          future?(node) && !@found[node].include?(:unset)
        end

        def job?(node)
          @found[node].include?(:job)
        end

        def hash?(node)
          @found[node] && @found[node] - Kinds::UNSET == Kinds::HASH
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

        def exposed_by(node)
          return [node.children.first] if node.ivasgn_type? && in_block?(node)

          Array(writer_names(node)).select(&:basic_literal?).map { |name| :"@#{name.value}" }
        end

        # A block in a class's body, such as that of a `before_action`, may run as one of its objects.
        def in_block?(node)
          node.each_ancestor.take_while { |outer| !Owners.scope?(outer) }.any?(&:block_type?)
        end
      end
      private_constant :Analysis
    end
  end
end
