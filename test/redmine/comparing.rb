# frozen_string_literal: true

# Compares this process's responses with those that stock.rb has stored.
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
