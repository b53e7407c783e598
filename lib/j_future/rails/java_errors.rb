# frozen_string_literal: true

class JFuture < BasicObject
  # Lets Rails show and report the two Java exceptions that the gem raises, as it does Ruby's.
  module JavaErrors
    TYPES = [::Java::JavaUtilConcurrent::TimeoutException,
             ::Java::JavaUtilConcurrent::RejectedExecutionException].freeze

    # The class name of a frame that the gem has taken from the error's first reader.
    RUBY_FRAME = "RUBY"

    # Stands in for Thread::Backtrace::Location, with the `spot` that Rails adds to that.
    class Location
      def initialize(frame) = @frame = frame
      def path = @frame.file_name.to_s
      def lineno = @frame.line_number
      def label = @frame.method_name
      def spot(_error) = nil
      def to_s = "#{path}:#{lineno}:in '#{label}'"
      def inspect = to_s.inspect
      alias absolute_path path
      alias base_label label
    end

    # What a Ruby exception has, and a Java one lacks.
    module AsRuby
      def backtrace_locations = stack_trace.map { |frame| Location.new(frame) }
      def backtrace = stack_trace.first&.class_name == RUBY_FRAME ? backtrace_locations.map(&:to_s) : super

      # Claims to be a StandardError, because Rails checks for that, and a `rescue` already treats these as one.
      def is_a?(type) = type == ::Exception || type == ::StandardError || super
      alias kind_of? is_a?
    end

    class << self
      def install
        TYPES.each do |type|
          # Let these Java objects keep instance variables, because Rails.error sets one to mark what it has reported.
          type.__persistent__ = true
          type.include(AsRuby)
        end
      end

      # Wraps any other Java exception in a RuntimeError, because Rails.error would refuse it.
      def reportable(error)
        return error if error.is_a?(::Exception)

        ::RuntimeError.new(error.to_string).tap { |wrapper| wrapper.set_backtrace(error.backtrace) }
      end
    end
  end
  private_constant :JavaErrors
end
