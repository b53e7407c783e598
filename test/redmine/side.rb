# frozen_string_literal: true

# One process of the comparison between the stock pages with the gem and without it.
require_relative "../../bench/support/sides"
require_relative "application"
require_relative "visitor"

RedmineApplication.boot { require "j_future" if Sides.gem? }
# Redmine ends all but ten of a user's sessions, and cannot tell the oldest while the clock stands still.
Token.add_action(:session, max_instances: 1_000, validity_time: nil)
visitor = Visitor.new("jsmith", "jsmith")
Sides.serve { ARGV.each { |path| raise "#{path} has failed" unless visitor.get(path).ok? } }
