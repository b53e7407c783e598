# frozen_string_literal: true

require_relative "../j_future"

class JFuture < BasicObject
  # Makes blocks run at once on the calling thread. Failures still raise on read.
  module Testing
    # With a block: for the futures that the block makes. Without: everywhere, until disable!.
    def self.inline!(&block) = block ? Native.inline(&block) : Native.set_inline(:testing, true)

    def self.disable! = Native.set_inline(:testing, false)
  end
end
