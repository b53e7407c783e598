# frozen_string_literal: true

class JFuture < BasicObject
  # Two pieces of the application's code use one variable or collection, one changes it, and nothing orders them.
  class RaceError < ::StandardError; end
end
