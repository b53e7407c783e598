# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Awaits the arguments of named routes. Each route generates its own helpers, but all of them call this method.
    module RouteHelpers
      def call(context, name, args, options, strategy)
        plain = Native.plain(args)
        # If the last argument was a future of a Hash, the helper has taken it for a segment of the path. It is really
        # the options.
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
