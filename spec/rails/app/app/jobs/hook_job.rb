# frozen_string_literal: true

# Runs what a spec has given it.
class HookJob < ActiveJob::Base
  class_attribute :hook

  def perform = hook.call
end
