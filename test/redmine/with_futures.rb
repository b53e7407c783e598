# frozen_string_literal: true

# Compares the responses of the converted Redmine with the stock ones, and then measures some of its pages.
require_relative "application"
require_relative "comparing"
require_relative "conversion"
require_relative "visitor"

$stdout.sync = true

RedmineApplication.boot { require "j_future" }
Conversion.apply
visitors = Visitor.all
Visitor.tour(visitors)
Conversion.on = true

compare(visitors, "#{Conversion::VARIABLES.size} actions")

require_relative "timing"
Timing.new(visitors.find { |one| one.name == "jsmith" }).report

require_relative "predicates"
Predicates.apply
compare(visitors, "those actions and its predicates")
