# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Makes Connections find the pools of every role under legacy_connection_handling, where each role has a handler of
    # its own.
    module LegacyHandlers
      OWNER = Internals.rails?(">= 7.0") ? ::ActiveRecord : ::ActiveRecord::Base

      def pools
        return super unless OWNER.legacy_connection_handling

        super | ::ActiveRecord::Base.connection_handlers.values.flat_map(&:all_connection_pools)
      end
    end

    expecting("under legacy connection handling, only the current role's connection pools are looked after") do
      LegacyHandlers::OWNER.legacy_connection_handling
      override(Connections.singleton_class, LegacyHandlers)
    end
  end
end
