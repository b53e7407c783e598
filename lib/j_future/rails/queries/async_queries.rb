# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Rails cancels what load_async has started when the executor's run ends, but a block's result is read after its
    # end. So a block's queries get a session that nothing ends.
    module AsyncQueries
      def asynchronous_queries_session
        Native.in_block? ? ::ActiveRecord::AsynchronousQueriesTracker::Session.new : super
      end
    end

    expecting("what a block starts with load_async is cancelled at the block's end") do
      ::ActiveRecord::AsynchronousQueriesTracker::Session.new
      override(::ActiveRecord::Base.singleton_class, AsyncQueries)
    end
  end
end
