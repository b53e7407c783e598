# frozen_string_literal: true

class JFuture < BasicObject
  # Makes threads that do not keep the JVM from exiting. They have no name until a pool gives them its own.
  class DaemonThreadFactory
    include ::Java::JavaUtilConcurrent::ThreadFactory

    def newThread(runnable) # rubocop:disable Naming/MethodName
      Native.daemon_thread(runnable)
    end
  end
end
