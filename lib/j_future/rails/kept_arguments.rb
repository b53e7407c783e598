# frozen_string_literal: true

require_relative "internals"

class JFuture < BasicObject
  # Rails gets a future's value wherever it looks at an argument. These methods keep an argument or give it back without
  # looking, so they await it. Otherwise a future would end up in an association, in a job, or as their result.
  module KeptArguments
    # By the load hook after which Rails has them.
    METHODS = {
      active_record: { "ActiveRecord::Associations::SingularAssociation" => %i[writer],
                       "ActiveRecord::Associations::CollectionAssociation" => %i[concat delete],
                       "ActiveRecord::Sanitization::ClassMethods" => %i[sanitize_sql] },
      action_view: { "ActionView::Helpers::FormOptionsHelper" => %i[options_for_select] },
      active_job: { "ActiveJob::Core" => %i[initialize] }
    }.freeze

    def self.install
      METHODS.each do |hook, methods|
        ::ActiveSupport.on_load(hook, yield: true, run_once: true) do
          Internals.expecting("Rails may keep a future in the place of its value") do
            Internals.hook(:await_arguments, methods.transform_keys(&:constantize))
          end
        end
      end
    end
  end
  private_constant :KeptArguments
end
