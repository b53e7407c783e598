# frozen_string_literal: true

# The core's assertions, which the rake tasks turn on.
module Invariants
  CORE = Java::JfutureCoreUtil::Invariants

  def self.checked? = CORE.java_class.desired_assertion_status

  # Raises if one has failed since the last call, on any thread.
  def self.verify
    broken = java.lang.System.clear_property(CORE::BROKEN)
    raise "an invariant of the core was broken: #{broken}" if broken
  end
end
