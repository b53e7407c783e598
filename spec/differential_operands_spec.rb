# frozen_string_literal: true

require "bigdecimal"
require "date"
require "set"

OperandPair = Struct.new(:left, :right)

RSpec.describe "every operator, with a value and with a future as its argument", :scale do
  values = {
    integer: -> { 7 }, big: -> { 2**70 }, float: -> { 2.5 }, rational: -> { 3r / 4 }, complex: -> { Complex(1, 2) },
    decimal: -> { BigDecimal("0.1") }, string: -> { +"12" }, symbol: -> { :name }, null: -> {}, no: -> { false },
    array: -> { [7, 1] }, hash: -> { { 7 => 2 } }, range: -> { 1..9 }, set: -> { Set[7, 2] }, regexp: -> { /1/ },
    struct: -> { OperandPair.new(1, "a") }, time: -> { Time.at(5) }, date: -> { Date.new(2020, 1, 2) }
  }
  operators = %i[+ - * / % ** & | ^ << >> == != === <=> < <= > >= =~ eql? div fdiv divmod modulo remainder quo pow gcd]

  def observed
    result = yield
    [result.class, result.inspect]
  rescue StandardError, NotImplementedError
    :raises
  end

  define_method(:cases_for) do |receiver|
    cases = operators.select { |name| receiver.respond_to?(name) }.product(values.to_a)
    cases.reject! { |name, (kind, _)| kind == :big && %i[* ** pow << >>].include?(name) }
    expect(cases.size).to be > 80
    cases
  end

  # The operators that give another answer for some argument, or raise for only one of the two.
  def differences(make)
    cases_for(make.call).filter_map do |name, (kind, argument)|
      call = eval("->(left, right) { left.#{name}(right) }", binding, __FILE__, __LINE__) # rubocop:disable Security/Eval
      direct = observed { call.call(make.call, argument.call) }
      [name, kind] unless direct == observed { call.call(yield(make.call), settled(argument.call)) }
    end
  end

  values.each do |kind, make|
    it("agrees for a future of #{kind}") { expect(differences(make) { |value| settled(value) }).to eq [] }
    it("agrees for a real #{kind}") { expect(differences(make, &:itself)).to eq [] }
  end
end
