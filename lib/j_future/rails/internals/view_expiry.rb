# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Up to Rails 7.0 each run of the executor looks for edited views, and drops the compiled ones. A block must
    # leave that to the next request: its own is still using them, and on 7.0 holds a lock that the dropping waits for.
    module ViewExpiry
      if Internals.rails?(">= 7.0")
        def run = Native.in_block? ? :skipped : super
        def complete(state) = (super unless state == :skipped)
      else
        def before(target) = (super unless Native.in_block?)
      end
    end

    if defined?(::ActionView::Railtie)
      expecting("saving a view may hang a request that waits for a future") do
        override(::ActionView::CacheExpiry::Executor, ViewExpiry)
      end
    end
  end
end
