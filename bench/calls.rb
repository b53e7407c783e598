# frozen_string_literal: true

# What a call costs through a settled future, beside the same call made directly.
require "j_future"
require_relative "support/comparison"

CALLS = Comparison.scaled(2_000_000)
OBJECTS = 100

# A value with a method written in Ruby.
class Account
  def initialize(cents) = @cents = cents
  def plus(amount) = @cents + amount
end

# Each contestant gets call sites of its own, as in a program. The loop is a bare `while`, because the cost
# of a block would hide that of the call; many receivers keep the call from being hoisted out of it.
def calling(call, receivers)
  walker = Module.new
  walker.module_eval(<<~RUBY, __FILE__, __LINE__ + 1) # rubocop:disable Style/DocumentDynamicEvalDefinition
    def self.pass(receivers)
      index = -1
      result = receivers[index].#{call} while (index += 1) < OBJECTS
      result
    end

    def self.passes(receivers) = Array.new(CALLS / OBJECTS) { pass(receivers) }.last
  RUBY
  -> { walker.passes(receivers) }
end

many_classes = Array.new(20) { Class.new(Account) }
{
  "Array#size" => ["size", Array.new(OBJECTS) { [1, 2] }],
  "Hash#[]" => ["[](:key)", Array.new(OBJECTS) { { key: 1 } }],
  "a Ruby method" => ["plus(1)", Array.new(OBJECTS) { Account.new(1) }],
  "String#size, after Array#size" => ["size", Array.new(OBJECTS) { +"text" }],
  "one call site, 20 value classes" => ["plus(1)", Array.new(OBJECTS) { |n| many_classes[n % 20].new(1) }]
}.each do |title, (call, values)|
  futures = values.map { |value| JFuture.new { value } }
  expected = calling(call, values).call
  contestants = { "direct" => values, "j_future" => futures }.transform_values do |receivers|
    Comparison::Contestant.new(CALLS, expected, &calling(call, receivers))
  end
  Comparison.new("call: #{title}", contestants).report
end
