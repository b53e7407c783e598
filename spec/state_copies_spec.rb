# frozen_string_literal: true

require "bigdecimal"
require "date"
require "ostruct"
require "set"
require "singleton"

RSpec.describe "a value in Thread.current[]" do
  include_context "with thread keys"

  point = Struct.new(:x, :tags)
  account = Class.new do
    attr_accessor :name, :parent

    def initialize(name) = @name = name
  end

  {
    "false" => false, "a large number" => 2**80, "a Float" => 1.5, "a BigDecimal" => BigDecimal("1"),
    "a Symbol" => :a, "a Time" => Time.now, "a Date" => Date.today, "a Range" => 1..2, "a Regexp" => /a/,
    "a frozen String" => "a", "a frozen constant" => [{ a: "b" }.freeze].freeze, "a class" => account,
    "a Proc" => -> {}, "a Method" => 1.method(:+), "a singleton" => Class.new { include Singleton }.instance
  }.each do |kind, value|
    it("is that object if it is #{kind}") { expect(with_value(value)).to be value }
  end

  it "is that object if it is a future, which is not waited for" do
    expect(with_value([held]) { |list| list.first.is_done? }).to be false
  end

  {
    "a String" => [-> { +"a" }, ->(it) { it }],
    "an Array" => [-> { [[+"a"]] }, ->(it) { it[0][0] }],
    "a Hash" => [-> { { a: { b: +"a" } } }, ->(it) { it[:a][:b] }],
    "a Struct" => [-> { point.new(1, [+"a"]) }, ->(it) { it.tags[0] }],
    "an OpenStruct" => [-> { OpenStruct.new(name: +"a") }, ->(it) { it[:name] }], # rubocop:disable Style/OpenStructUse
    "an object" => [-> { account.new(+"a") }, :name.to_proc],
    "a frozen object" => [-> { account.new(+"a").freeze }, :name.to_proc],
    "an extended object" => [-> { account.new(+"a").extend(Module.new { def own = name }) }, :own.to_proc],
    "a subclass of String" => [-> { Class.new(String).new("a") }, ->(it) { it }],
    **(defined?(Data.define) ? { "a Data" => [-> { Data.define(:name).new(+"a") }, :name.to_proc] } : {})
  }.each do |kind, (make, part)|
    it "is a copy in depth if it is #{kind}" do
      value = make.call
      expect(with_value(value) { |copy| [copy.class, copy.frozen?, part.call(copy) << "b"] })
        .to eq [value.class, value.frozen?, "ab"]
      expect(part.call(value)).to eq "a"
    end
  end

  it "is a copy of a Set, which still finds its members" do
    member = account.new("a")
    expect(with_value(Set[member]) { |set| [set.include?(member), (set << 1).size] }).to eq [true, 2]
    expect(here[key].size).to eq 1
  end

  it "keeps a Hash's default, and its way to compare keys" do
    name = +"a"
    tables = [Hash.new(0), Hash.new { |table, id| table[id] = 1 }, {}.compare_by_identity.tap { _1[name] = 2 }]
    expect(with_value(tables) { |copies| copies.map { |table| table[name] } }).to eq [0, 1, 2]
    expect(tables[1]).to be_empty
  end

  it "keeps cycles, and the parts that two keys share" do
    here[other] = (root = account.new("a")).tap { root.parent = root }
    expect(with_value([root]) { |(copy)| [copy.parent.equal?(copy), copy.equal?(here[other]), copy.equal?(root)] })
      .to eq [true, true, false]
  end

  it "is copied without running any of its methods" do
    type = Class.new(account) { %i[dup clone initialize_copy hash].each { |name| define_method(name) { |*| raise } } }
    expect(with_value(type.new("a"), &:name)).to eq "a"
  end

  it "is copied up to 10,000 parts, and 1,000 levels" do
    expect(with_value(Array.new(10_000) { +"a" }, &:size)).to eq 10_000
    expect(with_value(1_000.times.reduce([]) { |inner, _| [inner] }, &:size)).to eq 1
  end
end
