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
  equality = %i[== != === <=>]

  # By receiver, where a real one answers otherwise and raises nothing. docs/proxy-limits.md has their kinds.
  silent = Hash.new([]).merge(
    symbol: equality, null: equality + %i[| ^], no: equality + %i[| ^], range: equality + %i[%], set: equality,
    regexp: equality, struct: equality, time: %i[===], date: %i[=== << >>],
    big: JRUBY_VERSION.match?(/\A(9|10\.0)\./) ? %i[< <= >=] : []
  )
  # Where it raises for the future alone.
  loud = Hash.new([]).merge(
    integer: %i[gcd], big: %i[gcd], decimal: %i[**], string: %i[<<], symbol: %i[< <= > >=], range: %i[%],
    set: %i[^ < <= > >=], regexp: %i[=~], time: %i[-], date: %i[+ -]
  )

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

  # The operators that give another answer, and those that raise, for some argument that a value gets an answer for.
  def differences(make)
    found = cases_for(make.call).filter_map do |name, (_, argument)|
      call = eval("->(left, right) { left.#{name}(right) }", binding, __FILE__, __LINE__) # rubocop:disable Security/Eval
      direct = observed { call.call(make.call, argument.call) }
      through = observed { call.call(yield(make.call), settled(argument.call)) }
      [name, through == :raises] unless [through, :raises].include?(direct)
    end
    found.uniq.partition(&:last).reverse.map { |some| some.map(&:first) }
  end

  values.each do |kind, make|
    it "agrees for a future of #{kind}, except that << does not wait" do
      known = %i[string date].include?(kind) ? %i[<<] : []
      expect(differences(make) { |value| settled(value) }.flatten - known).to eq []
    end

    it "agrees for a real #{kind}, but for eql? and the known differences" do
      answers, errors = differences(make, &:itself)
      expect([answers - silent[kind] - %i[eql?], errors - loud[kind]]).to eq [[], []]
    end
  end
end
