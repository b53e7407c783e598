# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # A block starts no reload, as a job that it runs inline would: that waits for the request which waits for
    # the block. The next request reloads.
    module ReloadCheck
      def check! = !Native.in_block? && super
    end

    require "active_support/reloader"
    expecting("an edit may hang a request whose future runs a job inline") do
      override(::ActiveSupport::Reloader.singleton_class, ReloadCheck)
    end
  end
end
