# frozen_string_literal: true

class EchoJob < ActiveJob::Base
  def perform(value, option: :none) = [value, option].flatten.map { |part| JFuture === part ? :a_future : part }
end
