# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Is prepended to Execution. If a CurrentAttributes class was reloaded while the block was queued, it gives the
    # block an instance of the new class.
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
