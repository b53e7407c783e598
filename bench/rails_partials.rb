# frozen_string_literal: true

# A page of four partials that only compute, rendered in sequence and side by side.
require_relative "../examples/rails/shop"
require_relative "support/comparison"
require "action_view"
require "action_view/testing/resolvers"

Shop.instance.boot

TEMPLATES = ActionView::FixtureResolver.new(
  "shop/_table.html.erb" => <<~ERB,
    <table><% 200.times do |row| %>
      <%= tag.tr do %><td><%= link_to "Item \#{row}", "/items/\#{row}" %></td><td><%= number_to_currency row * n %></td><% end %>
    <% end %></table>
  ERB
  "shop/sequence.html.erb" => "<%= safe_join((1..4).map { |n| render 'shop/table', n: n }) %>",
  "shop/futures.html.erb" => "<%= safe_join((1..4).map { |n| JFuture.new { render 'shop/table', n: n } }) %>"
)

# Finds the templates above.
class TablesController < ActionController::Base
  prepend_view_path TEMPLATES
end

def page(name) = Rails.application.executor.wrap { TablesController.render(template: "shop/#{name}") }

expected = page("sequence")
contestants = { "side by side" => "futures", "in sequence" => "sequence" }.transform_values do |name|
  Comparison::Contestant.new(1, expected) { page(name) }
end
# The page needs every core, and the compiler goes on taking one, in bursts, after the usual warm-up has ended.
Comparison.take_turns(contestants, rounds: 1_000, &:nanos_each)
Comparison.new("four partials of 200 rows", contestants, rounds: 101).report
