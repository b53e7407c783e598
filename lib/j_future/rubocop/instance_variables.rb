# frozen_string_literal: true

require_relative "flow"

module RuboCop
  module Cop
    module JFuture
      # The instance variables of one class's objects, or of the class itself. Where a method begins, a variable is a
      # future only if every assignment in the class makes it one.
      class InstanceVariables
        extend NodePattern::Macros

        # @!method managed_variable(node)
        def_node_matcher :managed_variable, <<~PATTERN
          {(send (const {nil? cbase} :JFuture) {:cancel :outcome} (ivar $_))
           ({send csend} (ivar $_) {:is_done? :on_complete} ...)
           (ivasgn $_ ...)}
        PATTERN

        def initialize(found)
          @found = found
          @scopes = []
          @exposed = []
          @kinds = {}
          @assigned = Hash.new { |all, method| all[method] = assigned_through(method) }
        end

        # Adds a method or a body, as its name and the nodes that it runs.
        def add(name, code)
          @scopes << [name, code]
        end

        # Notes that code which the cop does not follow can assign this variable, so that it may hold anything.
        def expose(name)
          @exposed << name
        end

        # Analyses all the methods. One variable may be assigned from another, so this repeats until it learns nothing
        # new.
        def run
          @exposed |= names(all_assignments) if calls_by_method.values.flatten.include?(:instance_variable_set)
          tried = []
          until tried.include?(@kinds)
            tried << @kinds
            @kinds = summary(@scopes.flat_map { |_, code| Flow.new(code, self, @found).run })
          end
        end

        def [](name)
          @kinds[name] unless @exposed.include?(name)
        end

        # What the variables hold when this code begins. Code that assigns a variable, or cancels its future, may test
        # it just to see whether it is set, so there it may be unset.
        def on_entry(code)
          managed = code.flat_map { |node| node.each_node.map { |part| managed_variable(part) } }
          @kinds.keys.to_h do |name|
            [name, managed.include?(name) || self[name] == %i[job] ? Kinds.join(self[name], Kinds::UNSET) : self[name]]
          end
        end

        # What the variable can hold when a `||=` is reached.
        def before_memo(name)
          others = all_assignments.select { |node| node.children.first == name && !node.parent&.or_asgn_type? }
          Kinds.join_all([Kinds::NIL, *others.map { |node| @found[node] }]) unless @exposed.include?(name)
        end

        # The variables that a call of this method, on the same object, can assign.
        def assigned_by(method)
          @assigned[method]
        end

        private

        def summary(writes)
          writes.select { |write| write.name.to_s.start_with?("@") }.group_by(&:name)
                .transform_values { |all| Kinds.join_all(all.map(&:kinds)) }
        end

        def assigned_through(first)
          reached = [first]
          reached.each { |method| reached.concat(calls_by_method.fetch(method, []) - reached) }
          return names(all_assignments) if reached.include?(:instance_variable_set)

          written = reached.grep(/\A\w+=\z/).map { |writer| :"@#{writer.to_s.chop}" }
          written | names_by_method.values_at(*reached).compact.flatten
        end

        def calls_by_method
          @calls_by_method ||= by_method { |code| calls_in(code) }
        end

        def names_by_method
          @names_by_method ||= by_method { |code| names(nodes(code, :ivasgn)) }
        end

        def by_method
          @scopes.group_by(&:first).transform_values { |definitions| yield definitions.flat_map(&:last) }
        end

        def calls_in(code)
          nodes(code, :send).select { |call| call.receiver.nil? || call.self_receiver? }.map(&:method_name).uniq
        end

        def all_assignments
          @all_assignments ||= nodes(@scopes.flat_map(&:last), :ivasgn)
        end

        def names(assignments)
          assignments.map { |node| node.children.first }.uniq
        end

        def nodes(code, type)
          code.compact.flat_map { |node| node.each_node(type).to_a }
        end
      end
      private_constant :InstanceVariables
    end
  end
end
