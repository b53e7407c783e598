# frozen_string_literal: true

require "active_support/core_ext/date/calculations"
require "active_support/core_ext/time/zones"
require "active_support/tagged_logging"

class JFuture < BasicObject
  module Internals
    ThreadStore.carry("a block has the default time zone") do |find|
      find.call(::Time.zone = ::ActiveSupport::TimeZone.allocate)
    end

    ThreadStore.carry("a block has the default start of the week") do |find|
      find.call(::Date.beginning_of_week = :sunday)
    end

    logger = ::ActiveSupport::TaggedLogging.new(::ActiveSupport::Logger.new(nil))
    ThreadStore.carry("a block logs without its creator's tags", family: ThreadStore::NUMBERED) do |find|
      logger.tagged(:marker) { find.call(:marker) }
    end

    if rails?(">= 7.0")
      ThreadStore.carry("a block logs inside its creator's `silence`", family: ThreadStore::NUMBERED) do |find|
        logger.log_at(::Logger::FATAL) { find.call(::Logger::FATAL) }
      end

      ThreadStore.carry("errors and query logs in a block lack their request's context") do |find|
        ::ActiveSupport::ExecutionContext.set(key: :marker) { find.call(:marker) }
      end
    end

    if rails?(">= 7.1")
      ThreadStore.carry("a block reports to the subscribers that its creator has disabled") do |find|
        ::ActiveSupport::ErrorReporter.new.disable(:marker) { find.call(:marker) }
      end
    end
  end
end
