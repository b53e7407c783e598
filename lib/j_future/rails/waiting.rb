# frozen_string_literal: true

class JFuture < BasicObject
  # What a thread does around its wait for a future. The files that need to know of a wait prepend to it.
  module Waiting
    def self.attend(wait) = wait.call
  end
  private_constant :Waiting
end
