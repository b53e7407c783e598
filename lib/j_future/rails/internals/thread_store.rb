# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # The one store where Rails keeps each thread's state. No public call reads or sets most of that state, and those
    # for the rest would double a future's cost. Where each thing is kept is found out, not assumed.
    #
    # The file for this version of Rails says where the store is. Until then it is empty.
    module ThreadStore
      DEEPEST = 3

      class << self
        def copy = {}

        # Puts the entries, or copies of them, in place of the thread's own, and returns those.
        def swap(_entries, _copied) = {}

        # The block sets the state to a marker, and calls `find` with that while it is in force. It need not clean
        # up. With +numbered+, each object of a kind has a key of its own, which ends in a number. +remade+ is a class
        # and a field: its instances are not shared, but made anew around a shallow copy of that field.
        def carry(consequence, numbered: false, remade: nil)
          Internals.expecting(consequence) do
            key = depth = nil
            on_empty_store { yield ->(marker) { key, depth = locate(marker) } }
            Native.carry_entry(numbered ? key.to_s.sub(/\d+\z/, "") : key.to_s, depth, numbered, *remade)
          end
        end

        private

        def locate(marker)
          (0..DEEPEST).each do |depth|
            key, = live.find { |_, holder| holds?(holder, marker, depth) }
            return [key, depth] if key
          end
          raise ::NameError, "it is not in the thread's store"
        end

        def holds?(holder, marker, depth)
          return holder.equal?(marker) if depth.zero?

          parts = case holder
                  when ::Array then holder
                  when ::Hash then holder.values
                  else holder.instance_variables.map { |name| holder.instance_variable_get(name) }
                  end
          parts.any? { |part| holds?(part, marker, depth - 1) }
        end

        def on_empty_store
          own = live.dup
          replace({})
          yield
        ensure
          replace(own)
        end
      end
    end
  end
end
