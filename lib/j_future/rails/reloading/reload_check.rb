# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Stops a block from starting a reload, as it would by running a job inline. The reload would wait for the request,
    # which is waiting for the block. The next request reloads instead.
    module ReloadCheck
      def check! = !Native.in_block? && super
    end

    require "active_support/reloader"
    expecting("an edit may hang a request whose future runs a job inline") do
      override(::ActiveSupport::Reloader.singleton_class, ReloadCheck)
    end
  end
end
