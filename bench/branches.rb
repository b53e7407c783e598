# frozen_string_literal: true

# What the gem costs compiled code that has no future, and does little but branch and pass arguments.
require_relative "support/sides"

unless Sides.child?
  Sides.new(__FILE__, warm_up: 150, turns: 100).report("A loop of branches")
  exit
end

require "j_future" if Sides.gem?
require_relative "support/branches"

Sides.serve { 100.times { raise "wrong count" unless Branches.count(Branches::VALUES) == 3_500 } }
