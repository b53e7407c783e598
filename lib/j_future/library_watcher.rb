# frozen_string_literal: true

require_relative "console"

class JFuture < BasicObject
  # Hooks into other libraries, whether they are required before this gem or after it. Ruby has no hook for "a library
  # has been loaded", so this one waits for a class of each to be opened. It stays until all of them have been.
  module LibraryWatcher
    CLASS_NAME = ::Module.instance_method(:name)
    @awaited = ::Java::JavaUtilConcurrent::ConcurrentHashMap.new

    class << self
      # Calls the block when the named class is opened, before its body has run. The class must be a direct subclass of
      # Object.
      def when_opened(name, &block)
        @awaited[name] = block
        ::Object.extend(self)
      end

      def opened(type)
        action = @awaited.remove(CLASS_NAME.bind_call(type).to_s)
        return unless action

        remove_method(:inherited) if @awaited.empty?
        action.call(type)
      end
    end

    private

    def inherited(subclass)
      super
      LibraryWatcher.opened(subclass) if equal?(::Object)
    end
  end
  private_constant :LibraryWatcher

  # Each file of libraries/, and a class that its library defines as it is required. The file may thus load while
  # the library is still half way through loading.
  {
    active_support: "ActiveSupport::Inflector::Inflections",
    i18n: "I18n::ExceptionHandler", request_store: "RequestStore::Middleware", sentry: "Sentry::Hub"
  }.each do |file, class_name|
    hook_in = proc { require_relative "libraries/#{file}" }
    ::Object.const_defined?(class_name, false) ? hook_in.call : LibraryWatcher.when_opened(class_name, &hook_in)
  end

  if defined?(::IRB::Inspector)
    ::IRB::Inspector.prepend(Console::Inspector)
  else
    LibraryWatcher.when_opened("IRB::Inspector") { |inspector| inspector.prepend(Console::Inspector) }
  end

  if defined?(::Rails::Railtie)
    require_relative "railtie"
  else
    LibraryWatcher.when_opened("Rails::Railtie") do
      require "active_support/lazy_load_hooks"
      ::ActiveSupport.on_load(:before_configuration) { require_relative "railtie" }
    end
  end
end
