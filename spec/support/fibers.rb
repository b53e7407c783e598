# frozen_string_literal: true

# JRuby kills a Fiber that nothing refers to at the next collection, even while it runs.
module Fibers
  def self.run(&block)
    fiber = Fiber.new(&block)
    fiber.resume
  ensure
    fiber.alive?
  end
end
