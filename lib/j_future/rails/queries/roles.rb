# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # `connected_to` loads a relation that its block returns, and would wait for a future to see whether that is one.
    # The future's own block has the role, and loads its relation there.
    module Roles
      private

      def with_role_and_shard(*)
        return super unless Railtie.config.j_future.load_relations

        result = nil
        super { ::JFuture === (result = yield) ? nil : result }
        result
      end
    end

    expecting("connected_to waits for a future that its block returns") do
      override(::ActiveRecord::Base.singleton_class, Roles)
    end
  end
end
