# frozen_string_literal: true

require_relative "internals"

class JFuture < BasicObject
  # Apartment keeps the tenant in a connection's search_path, and a block has a connection of its own. From version 4
  # on it uses CurrentAttributes instead, which are carried.
  module ApartmentCheck
    WARNING = "Apartment is loaded, but no JFuture.propagate(:apartment) hook is set, so a block queries the wrong " \
              "tenant's schema. Add the initializer from the gem's docs/tenants.md."

    def self.run = (Internals.caution(WARNING) if loaded? && !Native.propagates?(:apartment))

    # An application may have models with these names, which are classes, and must not be autoloaded here.
    def self.loaded?
      return false if ::Object.autoload?(:Apartment) || !defined?(::Apartment::Tenant)

      [::Apartment, ::Apartment::Tenant].none?(::Class) && !defined?(::Apartment::Current)
    end
  end
  private_constant :ApartmentCheck
end
