# frozen_string_literal: true

class Settings
  thread_mattr_accessor :account
end
