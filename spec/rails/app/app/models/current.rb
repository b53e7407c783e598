# frozen_string_literal: true

class Current < ActiveSupport::CurrentAttributes
  attribute :user

  resets { Thread.current[:greeting] = nil }

  def user=(user)
    super
    Thread.current[:greeting] = "Hello #{user}"
  end
end
