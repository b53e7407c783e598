# frozen_string_literal: true

# Checks that the race detector changes no page and has no complaint, and then that it finds each planted race.
require_relative "application"
require_relative "comparing"
require_relative "conversion"
require_relative "plants"
require_relative "visitor"

$stdout.sync = true

RedmineApplication.boot { RedmineApplication.require_gem(races: true) }
log = StringIO.new
Rails.logger.broadcast_to(Logger.new(log, level: :warn))
Conversion.apply
Conversion.on = true
visitors = Visitor.all
# The first tour loads classes and fills caches from inside the blocks.
Visitor.tour(visitors)
compare(visitors, "#{Conversion::VARIABLES.size} actions, under the race detector")
abort log.string if log.string.include?("RaceError")

require "j_future/testing"
strictly = JFuture::Testing.strict! { differing(visitors) }
abort "Redmine's pages have changed in a strict test" if strictly.any?
puts "No race is logged, and a strict test of all the pages has no complaint."

Plants.each do |plant|
  JFuture::Testing.strict! { visitors.last.get(plant.path) }
  abort "Nothing has named #{plant.subject}"
rescue JFuture::RaceError => e
  abort "Not #{plant.subject}, but #{e.message}" unless e.message.include?("two uses of #{plant.subject}:")
  puts "One request has named #{plant.subject}."
end
