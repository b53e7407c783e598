# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    expecting("a future that is assigned to a record, or given to Arel, may be taken for another value") do
      # Each model generates its own attribute and association writers, but all of them call one of these methods.
      associations = ::ActiveRecord::Associations
      { ::ActiveModel::AttributeSet => %i[write_from_user], associations::SingularAssociation => %i[writer],
        associations::CollectionAssociation => %i[writer ids_writer] }.each do |owner, names|
        names.each { |name| Native.await_arguments(owner, owner.instance_method(name).name) }
      end
      PlainArguments.await(::Arel::Predications)
    end
  end
end
