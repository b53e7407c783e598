# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # For Execution. The class of a CurrentAttributes may be reloaded while a block is queued.
    module ReloadedCurrent
      private

      def with_state(guest)
        super do
          Internals.current_instances.transform_values! do |instance|
            type = ::ActiveSupport::Inflector.safe_constantize(instance.class.name) || instance.class
            instance.instance_of?(type) ? instance : type.new.tap { |made| made.attributes = instance.attributes }
          end
          yield
        end
      end
    end

    expecting("a block that starts after a reload has the old class's `Current`") do
      current_instances
      override(Execution, ReloadedCurrent)
    end
  end
end
