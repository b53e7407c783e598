# frozen_string_literal: true

require_relative "../j_future"

class JFuture < BasicObject
  Native.define_timeline
  Timeline.private_class_method :new
end
