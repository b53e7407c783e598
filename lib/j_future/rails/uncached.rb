# frozen_string_literal: true

class JFuture < BasicObject
  # Takes Active Record's `uncached` into blocks, for which the executor turns the query cache on.
  module Uncached
    MODELS = Local.new([].freeze)

    # For ActiveRecord::Base.
    module Noting
      def uncached(...) = MODELS.bind(MODELS.value | [self]) { super }

      def cache(...)
        MODELS.bind(MODELS.value.reject { |model| model.connection_pool.equal?(connection_pool) }) { super }
      end
    end

    def self.around(models = MODELS.value, &block)
      models.empty? ? yield : models.first.uncached { around(models.drop(1), &block) }
    end
  end
  private_constant :Uncached
end
