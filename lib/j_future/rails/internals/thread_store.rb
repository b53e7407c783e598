# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # The one store where Rails keeps each thread's state. No public call reads or sets most of that state, and those
    # for the rest would double a future's cost. Where each thing is kept is found out, not assumed.
    #
    # The file for this version of Rails says where the store is. Until then it is empty.
    module ThreadStore
      DEEPEST = 3

      # The family of a key that ends in its object's number.
      NUMBERED = /\A.*\D/

      class << self
        def copy = {}

        # Puts the entries, or copies of them, in place of the thread's own, and returns those.
        def swap(_entries, _copied) = {}

        # The block sets the state to a marker, and calls `find` with that while it is in force. It need not clean
        # up. Where each object of a kind has a key of its own, +family+ matches the start that those keys share.
        # +remade+ is a class and a field: its instances are not shared, but made anew around a shallow copy of that
        # field.
        def carry(consequence, family: nil, remade: nil)
          Internals.expecting(consequence) do
            key = depth = nil
            on_empty_store { yield ->(marker) { key, depth = locate(marker) } }
            Native.carry_entry(name_of(key, family), depth, !family.nil?, *remade)
          end
        end

        private

        # A key that is no name stands for all of its class.
        def name_of(key, family)
          return key.class unless ::Symbol === key || ::String === key

          family ? key.to_s[family] || raise(::NameError, "its key is #{key}") : key.to_s
        end

        def locate(marker)
          (0..DEEPEST).each do |depth|
            key, = live.find { |_, entry| holds?(depth.zero? ? entry : contents(entry), marker, depth) }
            return [key, depth] if key
          end
          raise ::NameError, "it is not in the thread's store"
        end

        # Only an entry itself may be an object with fields: StateCopier shares those beneath it.
        def contents(entry)
          return entry if ::Array === entry || ::Hash === entry

          entry.instance_variables.map { |name| entry.instance_variable_get(name) }
        end

        def holds?(holder, marker, depth)
          return holder.equal?(marker) if depth.zero?

          parts = ::Hash === holder ? holder.values : holder
          ::Array === parts && parts.any? { |part| holds?(part, marker, depth - 1) }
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
