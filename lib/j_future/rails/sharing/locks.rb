# frozen_string_literal: true

require_relative "../internals"

class JFuture < BasicObject
  module Internals
    # Puts methods under the lock of their receiver, or of the object in its instance variable +of+. Each key is a use,
    # as in Use.java. A table maps it to the methods' names by their owner.
    def self.lock(of: nil, **tables, &after_lending)
      tables.transform_values { |methods| existing(methods) }.each do |use, all|
        all.each { |owner, name| Native.lock_calls(owner, name, use, of, &after_lending) }
      end
    end
  end
end
