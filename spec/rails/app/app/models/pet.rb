# frozen_string_literal: true

class Pet < ActiveRecord::Base
  MOODS = { calm: 0, wild: 1 }.freeze

  belongs_to :person, optional: true
  validates :name, exclusion: %w[invalid]
  scope :aged, ->(age) { where(age: age) if age }

  enum :mood, MOODS
  serialize :tricks, coder: JSON
  encrypts :secret

  def self.names = JFuture.new { pluck(:name) }
end
