# frozen_string_literal: true

require_relative "console"
require_relative "state/concurrent_locals"
require_relative "state/logger_levels"

class JFuture < BasicObject
  # Hooks into other libraries, whether they are required before this gem or after it. Ruby has no hook for "a library
  # has been loaded", so this one waits for a class of each to be opened. It stays until all of them have been.
  module LibraryWatcher
    CLASS_NAME = ::Module.instance_method(:name)
    @awaited = ::Java::JavaUtilConcurrent::ConcurrentHashMap.new

    class << self
      # Calls the block when the named class is opened, before its body has run.
      def when_opened(name, &block)
        @awaited[name] = block
        ::Object.extend(self)
      end

      # The same, but calls the block at once if the class exists already.
      def once_open(name, &block)
        type = name.split("::").reduce(::Object) do |owner, part|
          owner.const_get(part, false) if owner&.const_defined?(part, false) && !owner.autoload?(part)
        end
        type ? yield(type) : when_opened(name, &block)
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
      LibraryWatcher.opened(subclass)
    end
  end
  private_constant :LibraryWatcher

  LibraryWatcher.once_open("IRB::Inspector") { |inspector| inspector.prepend(Console::Inspector) }
  LibraryWatcher.once_open("Concurrent::AbstractLocals") { |storage| storage.prepend(ConcurrentLocals::Storage) }
  LibraryWatcher.once_open("Concurrent::ReentrantReadWriteLock") { |lock| lock.prepend(ConcurrentLocals::Lock) }
  # Logger knows its version by the time that it defines this class.
  LibraryWatcher.once_open("Logger::Formatter") do
    ::Logger.prepend(LoggerLevels) if ::Gem::Version.new(::Logger::VERSION) >= ::Gem::Version.new("1.6")
  end

  LibraryWatcher.once_open("Sequel::Database") { require_relative "database/sequel" }
  LibraryWatcher.once_open("ActiveRecord::ActiveRecordError") do
    ::ActiveSupport.on_load(:active_record, yield: true) { require_relative "database/active_record" }
  end
  LibraryWatcher.once_open("ActiveJob::Base") { require_relative "rails/jobs" }

  if defined?(::Rails::Railtie)
    require_relative "railtie"
  else
    LibraryWatcher.when_opened("Rails::Railtie") do
      require "active_support/lazy_load_hooks"
      ::ActiveSupport.on_load(:before_configuration) { require_relative "railtie" }
    end
  end
end
