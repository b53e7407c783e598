# frozen_string_literal: true

# One process of the comparison between the converted pages with the race detector and without it.
require_relative "../../bench/support/sides"
require_relative "application"
require_relative "conversion"
require_relative "visitor"

RedmineApplication.boot { RedmineApplication.require_gem(races: Sides.gem?) }
Conversion.apply
Conversion.on = true
visitor = Visitor.lasting
Sides.serve(Comparison.method(:now)) { ARGV.each { |path| raise "#{path} has failed" unless visitor.get(path).ok? } }
