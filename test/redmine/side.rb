# frozen_string_literal: true

# One process of the comparison between the stock pages with the gem and without it.
require_relative "../../bench/support/sides"
require_relative "application"
require_relative "visitor"

RedmineApplication.boot { require "j_future" if Sides.gem? }
visitor = Visitor.lasting
Sides.serve { ARGV.each { |path| raise "#{path} has failed" unless visitor.get(path).ok? } }
