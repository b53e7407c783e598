# frozen_string_literal: true

require_relative "kinds"

module RuboCop
  module Cop
    module JFuture
      # What the variables hold at one point of a method, as a Flow goes through it.
      class Variables
        # One assignment. It is not direct if it is made by another method, which this one calls.
        Write = Struct.new(:name, :kinds, :direct)

        attr_reader :writes

        # The Kinds by name, or nil at a point that cannot be reached, such as after a `return`.
        attr_accessor :state

        def initialize(state)
          @state = state
          @writes = []
          @declared = []
          @shared = []
        end

        def [](name)
          state[name] if state && !@shared.include?(name)
        end

        def []=(name, kinds)
          @writes << Write.new(name, kinds, true)
          @declared |= [name] unless name.to_s.start_with?("@")
          self.state = state&.merge(name => kinds)
        end

        def perhaps_assigned(name, kinds)
          self.state = throughout { @writes << Write.new(name, kinds, false) }
        end

        # A local variable is nil until its first assignment.
        def before_assignment(name)
          @declared.include?(name) ? self[name] : Kinds::NIL
        end

        # Runs the block for each branch, from the same state, and goes on with what they all agree on.
        def either(branches)
          start = state
          ends = branches.map do |branch|
            self.state = start
            yield branch
            state
          end
          self.state = ends.compact.reduce { |one, other| agreement(one, other) }
        end

        # Runs the block for code that can stop at any point. Gives a state that holds at each of those points.
        def throughout
          start = state
          count = writes.size
          yield
          writes.drop(count).reduce(start) do |known, write|
            known&.key?(write.name) ? known.merge(write.name => Kinds.join(known[write.name], write.kinds)) : known
          end
        end

        # Runs the block for code that can run any number of times, until a further round would change nothing.
        def repeatedly(&body)
          loop do
            start = state
            self.state = throughout(&body)
            break if state == start
          end
        end

        # Runs the block for a Ruby block, which may be kept and called later. So it cannot rely on the variables in
        # +changing+, and later code cannot rely on a local variable that it changes.
        def in_block(parameters, changing)
          outer = @declared
          hidden = state&.slice(*parameters, *changing)
          first_write = writes.size
          self.state = state&.reject { |name, _| hidden.key?(name) }
          repeatedly do
            @declared = outer | parameters
            yield
          end
          @declared = outer
          leave_block(hidden, parameters, first_write)
        end

        private

        def leave_block(hidden, parameters, first_write)
          own = writes.slice!(first_write..-1).reject { |write| parameters.include?(write.name) }
          own.select! { |write| write.name.to_s.start_with?("@") || @declared.include?(write.name) }
          self.state = state&.merge(hidden)
          self.state = throughout { writes.concat(own) }
          @shared |= @declared & own.reject { |write| write.kinds == Kinds::FUTURE }.map(&:name)
        end

        def agreement(one, other)
          (one.keys & other.keys).to_h { |name| [name, Kinds.join(one[name], other[name])] }
        end
      end
      private_constant :Variables
    end
  end
end
