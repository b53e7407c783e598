# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/random_transactions"
require_relative "../support/schemas"

RSpec.describe "random programs of transactions, settings and futures", :scale do
  include_context "with notes"

  first_seed = Integer(ENV.fetch("SEED") { Random.new_seed % (2**32) })

  it "leave the same rows and fire the same callbacks as without futures (SEED=#{first_seed})" do
    pools = [1, 2, 8].map { |size| new_pool(size) }
    Integer(ENV.fetch("PROGRAMS", 300)).times do |offset|
      seed = first_seed + offset
      program = RandomTransactions.new(Random.new(seed))
      right_rows, right_fired, _, right_settings = program.run(BothWays::Plain, nil)
      rows, fired, saved, settings = program.run(BothWays::Wrapped, pools[seed % 3])
      # A rollback cancels its blocks, and a record that was never saved has no after_rollback.
      right_fired.reject! { |line| line.start_with?("after_rollback") && !saved.include?(line.split.last) }
      found, right = [[rows, fired, settings], [right_rows, right_fired, right_settings]].map(&:flatten)
      expect(found).to eq(right), "SEED=#{seed}: extra #{found - right}, missing #{right - found}"
    end
  end
end
