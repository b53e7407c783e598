# frozen_string_literal: true

require_relative "../j_future"

class JFuture < BasicObject
  Native.publish_beans
end
