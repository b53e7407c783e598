# frozen_string_literal: true

class JFuture < BasicObject
  # Logger keeps the level of `with_level` in a table of its own, by Fiber, where no block can find it. This is
  # prepended to Logger, and keeps that level in Thread.current[] instead.
  module LoggerLevels
    KEY = :j_future_logger_levels
    Native.treat_keys(:same, KEY)

    def level = ::Thread.current[KEY]&.[](self) || super

    def with_level(severity)
      outer = ::Thread.current[KEY]
      ::Thread.current[KEY] = (outer || {}.compare_by_identity).merge(self => ::Logger::Severity.coerce(severity))
      yield
    ensure
      ::Thread.current[KEY] = outer
    end
  end
  private_constant :LoggerLevels
end
