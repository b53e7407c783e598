# frozen_string_literal: true

class JFuture < BasicObject
  VERSION = "1.1.0"
end
