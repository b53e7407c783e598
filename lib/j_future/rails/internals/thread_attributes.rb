# frozen_string_literal: true

require "active_support/core_ext/module/attribute_accessors_per_thread"

class JFuture < BasicObject
  module Internals
    # Carries every thread_mattr. Rails itself keeps Action Text's renderer, the encryption context and the query logs'
    # comment in such attributes. This module's own attribute serves to find out where they are kept.
    module ThreadAttributes
      thread_mattr_accessor :probe
    end

    ThreadStore.carry("a block misses each thread_mattr, and leaves it set for the next", family: /\Aattr_/) do |find|
      find.call(ThreadAttributes.probe = :marker)
    end
  end
end
