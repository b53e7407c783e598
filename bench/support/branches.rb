# frozen_string_literal: true

# Each value is tested in five ways. The compiler cannot know of any that it is no future.
module Branches
  VALUES = ([nil, false, true, :a] * 500).freeze

  def self.count(values)
    total = index = 0
    while index < values.size
      total += points(values[index], values[index - 1])
      index += 1
    end
    total
  end

  def self.points(value, other) # rubocop:disable Metrics/CyclomaticComplexity, Metrics/PerceivedComplexity
    points = value ? 1 : 0
    points += 1 if value && other
    points += 1 unless value || other
    points += 1 if value&.frozen?
    value == other ? points + 1 : points
  end
end
