# frozen_string_literal: true

require "active_support/dependencies"
require "active_support/version"

class JFuture < BasicObject
  # What a thread does around its wait for a future. Files in internals/ add to it.
  module Waiting
    # Only the classic autoloader, which Rails 7.0 removed, needs running threads to stand aside.
    MAY_BE_CLASSIC = ::ActiveSupport::VERSION::MAJOR < 7

    class << self
      def attend(wait)
        return wait.call(look) unless MAY_BE_CLASSIC && ::Rails.application && !::Rails.autoloaders.zeitwerk_enabled?

        ::ActiveSupport::Dependencies.interlock.permit_concurrent_loads { wait.call(look) }
      end

      # What the thread calls as it begins to wait, and again after each Native.rouse_waits; or nil.
      def look = nil
    end
  end
  private_constant :Waiting
end
