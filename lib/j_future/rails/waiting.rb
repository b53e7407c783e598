# frozen_string_literal: true

require "active_support/dependencies"
require "active_support/version"

class JFuture < BasicObject
  # What a thread does around its wait for a future. Files in internals/ add to it.
  module Waiting
    # Only the classic autoloader, which Rails 7.0 removed, needs a waiting thread to permit other threads' loads.
    MAY_BE_CLASSIC = ::ActiveSupport::VERSION::MAJOR < 7

    def self.attend(wait)
      return wait.call unless MAY_BE_CLASSIC && ::Rails.application && !::Rails.autoloaders.zeitwerk_enabled?

      ::ActiveSupport::Dependencies.interlock.permit_concurrent_loads { wait.call }
    end
  end
  private_constant :Waiting
end
