# frozen_string_literal: true

require_relative "../internals"

class JFuture < BasicObject
  module Internals
    # Puts methods under the lock of their receiver, or of the object in its instance variable +of+. Each key is a use,
    # as in Use.java. A table maps it to the methods' names by their owner.
    def self.lock(of: nil, **tables, &after_lending)
      all = tables.flat_map { |use, table| table.flat_map { |owner, names| [owner].product(names, [use]) } }
      # A missing method raises here, before any has been replaced.
      all.each { |owner, name, _| owner.instance_method(name) }
         .each { |owner, name, use| Native.lock_calls(owner, name, use, of, &after_lending) }
    end
  end
end
