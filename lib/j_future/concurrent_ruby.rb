# frozen_string_literal: true

class JFuture < BasicObject
  # Turns concurrent-ruby's objects into what the core takes. It never loads that gem.
  module ConcurrentRuby
    # A concurrent-ruby executor as a Java one.
    class Executor
      include ::Java::JavaUtilConcurrent::Executor
      include ::Java::JavaLang::AutoCloseable

      def initialize(executor)
        if executor.respond_to?(:fallback_policy) && executor.fallback_policy == :discard
          raise ::ArgumentError, "executor must not have fallback_policy :discard, which would leave futures pending"
        end

        @executor = executor
      end

      def execute(task)
        # `post` answers false for a task that it discards.
        refuse unless @executor.post { task.run }
      rescue ::Concurrent::RejectedExecutionError
        refuse
      end

      def close
        @executor.shutdown if @executor.respond_to?(:shutdown)
      end

      private

      def refuse
        raise ::Java::JavaUtilConcurrent::RejectedExecutionException.new("#{@executor.class} refused the task")
      end
    end

    class << self
      def executor(object) = a?(object, "Concurrent::ExecutorService") ? Executor.new(object) : object

      def future(object)
        return object unless defined?(::Concurrent)
        # A Delay has no callbacks, and is computed only when someone asks for its value. So a block has to ask.
        return ::JFuture.new { object.value! } if a?(object, "Concurrent::Delay")
        return object unless a?(object, "Concurrent::Promises::AbstractEventFuture") || a?(object, "Concurrent::IVar")

        promise = Promise.new
        Native.mark_foreign(promise)
        observe(object) { |*outcome| settle(promise, *outcome) }
        promise
      end

      private

      def a?(object, name) = ::Object.const_defined?(name) && ::Object.const_get(name) === object

      def observe(object)
        if a?(object, "Concurrent::Promises::Future")
          object.on_resolution! { |*outcome| yield(*outcome) }.touch
        elsif a?(object, "Concurrent::Promises::Event")
          object.on_resolution! { yield true, nil, nil }.touch
        elsif a?(object, "Concurrent::Promise")
          # Run the callback on :immediate. On the promise's own executor it would be lost if that were shut down.
          object.then(->(reason) { yield false, nil, reason }, :immediate) { |value| yield true, value, nil }
        else
          object.add_observer { |_time, value, reason| yield reason.nil?, value, reason }
        end
      end

      def settle(promise, fulfilled, value, reason)
        fulfilled ? promise.fulfill(value) : promise.fail(error_for(reason))
      end

      # Turns a reason into an exception. concurrent-ruby lets any object be a reason. A zip has one reason for each
      # input, which is nil where that input was fulfilled.
      def error_for(reason)
        errors = [reason].flatten.compact
        return ::RuntimeError.new("rejected with #{reason.inspect}") unless errors.any? && errors.all? { error?(_1) }

        errors.one? ? errors.first : ::Concurrent::MultipleErrors.new(errors)
      end

      def error?(object) = ::Exception === object || ::Java::JavaLang::Throwable === object
    end
  end
  private_constant :ConcurrentRuby

  def self.from(source) = Native.from(ConcurrentRuby.future(source))

  # The rest of this class is in Java.
  class ExecutorFactory
    def self.register(name, executor) = Native.register(name, ConcurrentRuby.executor(executor))
  end
end
