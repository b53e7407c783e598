# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # The class of a CurrentAttributes may be reloaded while a block is queued.
    module ReloadedCurrent
      def self.instances = ::ActiveSupport::CurrentAttributes.send(:current_instances)

      # For Execution.
      module Renewing
        private

        def with_state(guest)
          super do
            ReloadedCurrent.instances.transform_values! do |instance|
              type = ::ActiveSupport::Inflector.safe_constantize(instance.class.name) || instance.class
              instance.instance_of?(type) ? instance : type.new.tap { |made| made.attributes = instance.attributes }
            end
            yield
          end
        end
      end
    end

    expecting("a block that starts after a reload has the old class's `Current`") do
      ReloadedCurrent.instances
      override(Execution, ReloadedCurrent::Renewing)
    end
  end
end
