# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Each named route generates its own helpers, and all of them end in these.
    module RouteHelpers
      def call(context, name, args, options, strategy)
        plain = Native.plain(args)
        # The helper took a future of a Hash for one of the path's segments.
        options ||= plain.pop if ::Hash === plain.last && !plain.equal?(args)
        super(context, name, plain, Native.plain(options), strategy)
      end
    end

    expecting("a named route may put a future into the wrong part of a URL") do
      helper = ::ActionDispatch::Routing::RouteSet::NamedRouteCollection::UrlHelper
      [helper::OptimizedUrlHelper, helper].each { |owner| override(owner, RouteHelpers.dup) }
    end
  end
end
