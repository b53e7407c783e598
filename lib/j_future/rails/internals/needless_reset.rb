# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # For Execution. A block's CurrentAttributes are dropped at its end, so they need a reset only if the
    # application's code runs in it.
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
