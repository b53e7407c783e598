# frozen_string_literal: true

# Compares the responses of the converted Redmine with the stock ones, and then measures some of its pages.
require_relative "application"
require_relative "conversion"
require_relative "visitor"

$stdout.sync = true

RedmineApplication.boot { require "j_future" }
Conversion.apply
visitors = Visitor.all
Visitor.tour(visitors)
Conversion.on = true

STOCK = Marshal.load(File.binread(File.join(RedmineApplication::ROOT, "stock.dump"))) # rubocop:disable Security/MarshalLoad
def differing(visitors) = Visitor.tour(visitors).reject { |name, response| response == STOCK.fetch(name) }

def show(name, (status, _, body))
  stock_status, _, stock_body = STOCK.fetch(name)
  warn "#{name}: #{status} for #{stock_status}", (body.lines - stock_body.lines).first(3).map { "  + #{_1[0, 300]}" },
       (stock_body.lines - body.lines).first(3).map { "  - #{_1[0, 300]}" }
end

def compare(visitors, place)
  runs = Concurrent::AtomicFixnum.new
  different = ActiveSupport::Notifications.subscribed(->(_) { runs.increment }, "run.j_future") { differing(visitors) }
  different.each { |name, response| show(name, response) }
  puts "", "#{STOCK.size - different.size} of #{STOCK.size} responses equal the stock ones, with #{runs.value} " \
           "futures in #{place}. By status: #{STOCK.values.map(&:first).tally.sort.to_h}"
  abort "Redmine's pages have changed" if different.any? || runs.value.zero?
end

compare(visitors, "#{Conversion::VARIABLES.size} actions")

require_relative "timing"
Timing.new(visitors.find { |one| one.name == "jsmith" }).report

require "j_future/testing"
strictly = JFuture::Testing.strict! { differing(visitors) }
abort "Redmine's pages have changed in a strict test" if strictly.any?
puts "A strict test of all of them has no complaint."

require_relative "predicates"
Predicates.apply
compare(visitors, "those actions and its predicates")
