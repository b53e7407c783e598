# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # A pool forgets a thread's connection before it takes the locks for checking it in. An interrupt at one of
    # those locks would leave the connection leased for as long as its worker lives.
    module CheckIn
      def checkin(connection)
        owner = connection.owner
        super
      rescue CancelledError
        # Try again. A block is interrupted only once, so this second attempt runs to its end.
        super if owner && connection.owner.equal?(owner)
        raise
      end
    end

    expecting("a block that is interrupted in release_connection may leak its connection") do
      override(::ActiveRecord::ConnectionAdapters::ConnectionPool, CheckIn)
    end
  end
end
