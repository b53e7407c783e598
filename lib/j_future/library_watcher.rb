# frozen_string_literal: true

class JFuture < BasicObject
  # Loads the Railtie if Rails is required after this gem. Ruby has no hook for "a library has been loaded", so
  # this one waits for the class Rails::Railtie to be opened, and then takes itself out of the way.
  module RailsWatcher
    CLASS_NAME = ::Module.instance_method(:name)

    private

    def inherited(subclass)
      super
      return unless equal?(::Object) && CLASS_NAME.bind_call(subclass) == "Rails::Railtie"

      RailsWatcher.remove_method(:inherited)
      require "active_support/lazy_load_hooks"
      ::ActiveSupport.on_load(:before_configuration) { require_relative "railtie" }
    end
  end
  private_constant :RailsWatcher

  if defined?(::Rails::Railtie)
    require_relative "railtie"
  else
    ::Object.extend(RailsWatcher)
  end
end
