# frozen_string_literal: true

class JFuture < BasicObject
  VERSION = "1.2.0"
end
