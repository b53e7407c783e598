# frozen_string_literal: true

class Pet < ActiveRecord::Base
  MOODS = { calm: 0, wild: 1 }.freeze

  belongs_to :person, optional: true
  validates :name, exclusion: %w[invalid]
  scope :aged, ->(age) { where(age: age) if age }

  if ActiveRecord.gem_version >= Gem::Version.new("7.1")
    enum :mood, MOODS
    serialize :tricks, coder: JSON
    encrypts :secret
  else
    enum mood: MOODS
    serialize :tricks, JSON
  end

  def self.names = JFuture.new { pluck(:name) }
end
