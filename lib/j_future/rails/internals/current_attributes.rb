# frozen_string_literal: true

require "active_support/current_attributes"

class JFuture < BasicObject
  module Internals
    def self.current_instances = ::ActiveSupport::CurrentAttributes.send(:current_instances)

    remade = [::ActiveSupport::CurrentAttributes, "@attributes"]
    ThreadStore.carry("a block does not see its creator's CurrentAttributes", remade: remade) do |find|
      instance = ::ActiveSupport::CurrentAttributes.instance
      field(instance, :@attributes)
      find.call(instance)
    end
  end
end
