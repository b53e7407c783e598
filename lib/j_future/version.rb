# frozen_string_literal: true

class JFuture < BasicObject
  VERSION = "1.0.0"
end
