# frozen_string_literal: true

require "active_support/current_attributes"

class JFuture < BasicObject
  module Internals
    def self.current_instances = ::ActiveSupport::CurrentAttributes.send(:current_instances)

    # A block gets a new instance of each, with a shallow copy of the attributes.
    ThreadStore.carry("a block does not see its creator's CurrentAttributes") do |find|
      instance = ::ActiveSupport::CurrentAttributes.instance
      field(instance, :@attributes)
      Native.remake_carried(::ActiveSupport::CurrentAttributes, "@attributes")
      find.call(instance)
    end
  end
end
