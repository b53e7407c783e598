# frozen_string_literal: true

# What the gem's hooks cost code that has no future: each workload with them, and with Rails' own methods put back.
require "rails_hooks"
require_relative "../examples/rails/shop"
require_relative "support/hook_costs"
require "action_view"

Shop.instance.boot
VIEW = ActionView::Base.empty
TOY = Product.first

def best_toys = Product.where(shelf: "toys", sold: [7, 8, 9]).order(sold: :desc).limit(3)

WORKLOADS = {
  "find" => -> { Product.find(3).name == "books 3" },
  "where, order, limit" => -> { best_toys.to_a.size == 3 },
  "the same, to_sql alone" => -> { best_toys.to_sql },
  "a record's attributes, 30 reads" => -> { 10.times.sum { TOY.sold + TOY.name.size + TOY.id } },
  "link_to around tag.b" => -> { VIEW.link_to(VIEW.tag.b("text", class: %w[a b]), "/x", id: "y") }
}.freeze

HookCosts.new(RailsHooks.method(:set)).report(WORKLOADS)
puts "", "The same once the thread has made a future, so that it takes locks"
JFuture.await(JFuture.new { nil })
HookCosts.new(RailsHooks.method(:set)).report(WORKLOADS)
