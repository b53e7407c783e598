# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Gives access to the store in which Rails keeps each thread's state. Most of that state has no public reader or
    # writer, and using the calls that do exist would double the cost of a future. So the gem copies the store's
    # entries, and finds out at boot which entry holds what. Another file says where the store is in this version of
    # Rails. Until that is loaded, the store counts as empty.
    module ThreadStore
      DEEPEST = 3

      # Matches the common start of keys that end in a number, such as an object's id.
      NUMBERED = /\A.*\D/

      class << self
        def copy = {}

        # Puts the given entries, or copies of them, in the place of the thread's own, and returns the thread's own.
        def swap(_entries, _copied) = {}

        # Makes one piece of Rails' state reach blocks. The block must set that state to a marker through Rails' own
        # call, and then pass the marker to `find`, which looks for the entry that holds it. The block need not clean
        # up. If each object of a kind has a key of its own, +family+ matches the start that those keys share. +remade+
        # is a class and a field. Instances of that class are not shared, but made anew with a shallow copy of that
        # field.
        def carry(consequence, family: nil, remade: nil)
          Internals.expecting(consequence) do
            key = depth = nil
            on_empty_store { yield ->(marker) { key, depth = locate(marker) } }
            Native.carry_entry(name_of(key, family), depth, !family.nil?, *remade)
          end
        end

        private

        # Returns what to register for a key. A key that is neither a Symbol nor a String stands for all keys of its
        # class.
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

        # Returns what an entry holds. It looks into instance variables only at this top level, because StateCopier
        # copies no object further down.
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
