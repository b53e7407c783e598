# frozen_string_literal: true

RSpec.describe JFuture do
  it "returns at once, and waits on first use" do
    future = held([1, 2])
    expect(future.is_done?).to be false
    gate.open
    expect(future.size).to eq 2
    expect(future.is_done?).to be true
  end

  it "is done after a failure too" do
    future = JFuture.new { raise IOError }
    error_of(future)
    expect(future.is_done?).to be true
  end

  it "tells a future from a value without waiting" do
    expect([JFuture === held, JFuture === 1]).to eq [true, false]
  end

  it "gives arg: to the block as a yield would" do
    expect(await(JFuture.new(arg: 2) { |n| n * 2 })).to eq 4
    expect(await(JFuture.new(arg: [1, 2]) { |a, b| a + b })).to eq 3
    expect(await(JFuture.new(arg: [1, 2]) { |list| list })).to eq [1, 2]
    expect(await(JFuture.new(arg: { a: 1 }) { |hash| hash })).to eq(a: 1)
    expect(await(JFuture.new { |nothing| nothing })).to be_nil
  end

  it "takes lambdas, methods and symbols as the block" do
    constant = -> { 1 }
    unary = ->(list) { list.sum }
    expect(await(JFuture.new(&constant))).to eq 1
    expect(await(JFuture.new(arg: [1, 2], &unary))).to eq 3
    expect(await(JFuture.new(arg: "12", &method(:Integer)))).to eq 12
    expect(await(JFuture.new(arg: [1, 2], &:size))).to eq 2
  end

  it "does not wait for a future that is its arg" do
    expect(await(JFuture.new(arg: held) { |inner| JFuture === inner })).to be true
  end

  it "awaits the very object, and returns a non-future as it is" do
    object = Object.new
    expect(await(JFuture.new { object })).to be object
    expect(await(object)).to be object
    expect(await({ timeout_millis: 1 })).to eq(timeout_millis: 1)
  end

  it "has two methods of its own, and leaves every other name to the value" do
    order = Struct.new(:cancel, :value, :wait, :get, :state).new(1, 2, 3, 4, 5)
    future = settled(order)
    expect([future.cancel, future.value, future.wait, future.get, future.state]).to eq [1, 2, 3, 4, 5]
    expect([held.respond_to?(:is_done?), held.respond_to?(:on_complete)]).to eq [true, true]
  end

  it "gives each block its own $~, starting from the creator's" do
    first_matched = new_gate
    "creator" =~ /(cre)/
    first = JFuture.new { first_matched.pass("one" =~ /(one)/) && Regexp.last_match(1) }
    first_matched.arrival
    expect(await(JFuture.new { [Regexp.last_match(1), "two" =~ /(two)/] })).to eq ["cre", 0]
    first_matched.open
    expect([await(first), Regexp.last_match(1)]).to eq %w[one cre]
  end

  it "can be subclassed" do
    doubling = Class.new(JFuture) do
      def initialize(number) = super(arg: number) { |n| n * 2 }
      def label = "mine"
    end
    future = doubling.new(4)
    expect([future + 1, future.label, future.respond_to?(:label)]).to eq [9, "mine", true]
  end

  describe "bad input" do
    {
      "no block" => [-> { JFuture.new }, /JFuture.new needs a block/],
      "no callback block" => [-> { JFuture.new { 1 }.on_complete }, /on_complete needs a block/],
      "no handler block" => [-> { JFuture.on_unhandled_error }, /needs a block/],
      "an unknown option" => [-> { JFuture.new(timeout: 1) { 1 } }, /unknown option :timeout.*access_timeout_millis/],
      "a String key" => [-> { JFuture.new("arg" => 1) { 1 } }, /unknown option "arg"/],
      "a positional argument" => [-> { JFuture.new(:default) { 1 } }, /keywords, not :default/],
      "an unknown callback option" => [-> { JFuture.new { 1 }.on_complete(arg: 1) { 1 } }, /unknown option :arg/],
      "an unknown await option" => [-> { JFuture.await(1, timeout: 1) }, /unknown option :timeout/],
      "an unknown pool" => [-> { JFuture.new(executor: :nope) { 1 } }, /unknown pool nope \(known pools: default/],
      "an unknown callback pool" => [-> { JFuture.new { 1 }.on_complete(executor: "nope") { 1 } }, /unknown pool/],
      "a number as executor" => [-> { JFuture.new(executor: 3) { 1 } }, /executor must be .*, not 3/],
      "nil as executor" => [-> { JFuture.new(executor: nil) { 1 } }, /executor must be .*, not nil/],
      "a negative timeout" => [-> { JFuture.new(access_timeout_millis: -1) { 1 } }, /access_timeout_millis.*-1/],
      "a word as timeout" => [-> { JFuture.new(access_timeout_millis: "5s") { 1 } }, /access_timeout_millis.*"5s"/],
      "NaN as timeout" => [-> { JFuture.await(1, timeout_millis: Float::NAN) }, /timeout_millis.*NaN/],
      "a list as timeout" => [-> { JFuture.await(1, timeout_millis: [1]) }, /timeout_millis.*Array/]
    }.each do |name, (call, message)|
      it("names the cause of #{name}") { expect(&call).to raise_error(ArgumentError, message) }
    end

    it "starts nothing when an option is bad" do
      pool = new_pool
      expect { JFuture.new(executor: pool, access_timeout_millis: :soon) { 1 } }.to raise_error(ArgumentError)
      expect(pool.task_count).to eq 0
    end

    it "refuses a future that was allocated but not made" do
      expect { JFuture.allocate.size }.to raise_error(TypeError, /uninitialized/)
    end
  end
end
