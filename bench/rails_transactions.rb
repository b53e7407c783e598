# frozen_string_literal: true

# What watching transactions and sessions costs code that has no future: each workload with the hooks that do that,
# and without them. The gem's other hooks stay in place on both sides.
require "rails_hooks"
require_relative "../examples/rails/shop"
require_relative "support/hook_costs"

Shop.instance.boot
SAVED = Product.last
# A process that has shared a connection once does a little more from then on.
Product.transaction { JFuture.await(JFuture.new { Product.count }) }

HookCosts.new(RailsHooks.method(:set_database)).report(
  "a transaction, one write" => -> { Product.transaction { Product.where(id: 3).update_all("sold = sold") } == 1 },
  "save" => -> { SAVED.update!(sold: SAVED.sold ^ 1) },
  "find" => -> { Product.find(3).name == "books 3" },
  "an empty transaction" => -> { Product.transaction { true } }
)
