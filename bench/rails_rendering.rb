# frozen_string_literal: true

# How a page's time and memory grow with ten times the rows, with the gem's hooks and with Rails' own methods put back.
require "rails_hooks"
require_relative "../examples/rails/shop"
require_relative "support/comparison"
require "action_view/testing/resolvers"

Shop.instance.boot
FEW = Comparison.scaled(300)
THREADS = java.lang.management.ManagementFactory.thread_mx_bean

# In each page, every row refers to all the others.
class RowsController < ActionController::Base
  prepend_view_path ActionView::FixtureResolver.new(
    "rows/_row.html.erb" => "<%= row[:n] %>",
    "rows/partials.html.erb" => "<% @rows.each do |row| %><%= render 'row', row: row, all: @rows %><% end %>",
    "rows/shared.html.erb" => "<% @rows.each do |row| %><%= row[:n] %><% end %>"
  )

  def partials = @rows = Array.new(size) { |n| { n: n } }

  def partials_and_a_future
    @title = JFuture.new { "Rows" }
    partials
    render :partials
  end

  def futures_and_one_hash
    names = (0...size).to_h { |n| [n, [n]] }
    @rows = Array.new(size) { |n| { names: names, n: JFuture.new { n } } }
    render :shared
  end

  private

  def size = request.env.fetch("rows")
end

# The milliseconds, and the megabytes that the request's thread has allocated.
def cost(action, size, hooked)
  RailsHooks.set(hooked)
  start = [Comparison.now, THREADS.current_thread_allocated_bytes]
  env = Rack::MockRequest.env_for("/", "rows" => size)
  body = Rails.application.executor.wrap { RowsController.action(action).call(env).last.body }
  costs = [Comparison.now, THREADS.current_thread_allocated_bytes].zip(start).map { |now, before| (now - before) / 1e6 }
  body == (0...size).to_a.join ? costs : raise("a wrong page for #{action}")
end

puts "", "The median of #{Comparison::ROUNDS} pages, for #{FEW} and #{10 * FEW} rows"
[[:partials, false], [:partials, true], [:partials_and_a_future, true], [:futures_and_one_hash, true]]
  .each do |action, hooked|
  samples = Comparison.take_turns({ few: FEW, many: 10 * FEW }) { |size| cost(action, size, hooked) }
  few, many = samples.values.map { |costs| costs.transpose.map { Comparison.quantile(_1, 0.5) } }
  columns = few.zip(many, %w[ms MB]).map do |less, more, unit|
    "#{less.round(1)} to #{more.round(1)} #{unit} (#{(more / less).round(1)}x)"
  end
  puts "  #{"#{action}#{", without the hooks" unless hooked}".ljust(30)} #{columns.join(", ")}"
end
