# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Is prepended to Execution, to skip the reset of Current where it has no effect. A block's CurrentAttributes are
    # dropped at its end anyway, so the reset matters only if the application has hooked into it.
    module NeedlessReset
      BASE = ::ActiveSupport::CurrentAttributes

      def self.customized?(type)
        !type._reset_callbacks.empty? ||
          type.instance_method(:reset).owner != BASE || type.instance_method(:attributes=).owner != BASE
      end

      private

      def reset_current
        super if Internals.current_instances.any? { |_, instance| NeedlessReset.customized?(instance.class) }
      end
    end

    expecting("a future costs a little more") do
      current_instances
      NeedlessReset.customized?(NeedlessReset::BASE)
      override(Execution, NeedlessReset)
    end
  end
end
