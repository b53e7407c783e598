# frozen_string_literal: true

require "bigdecimal"
require "date"
require "forwardable"
require "json"
require "set"
require "yaml"

TransparencyPoint = Struct.new(:x, :y)

class TransparencyProbe
  def echo(*args, **keywords, &block) = [args, keywords, block&.call]
  def positional(*args) = args
  def keyword(key: :none) = key
  def open = :opened
  def format = :formatted
  def select = :selected
  def test = :tested
  def marshal_dump = [:state]

  def marshal_load(state)
    @loaded = state
  end

  protected

  def guarded = :guarded

  private

  def secret = :secret
  def to_ary = nil
end

RSpec.describe "a call through a future" do
  # A future that settles only once its reader is waiting, so that the call goes through the wait.
  def pending_future(value)
    reader = Thread.current
    JFuture.new { wait_until_blocked(reader) || value }
  end

  %i[pending_future settled].each do |kind|
    context "with a #{kind.to_s.delete_suffix("_future")} one" do
      define_method(:future) { |value| send(kind, value) }
      let(:probe) { TransparencyProbe.new }

      it "passes positional arguments, keywords and blocks, on first use and later" do
        none = {}
        3.times do
          expect(future(probe).echo(1, 2, 3, 4, key: 5) { 6 }).to eq [[1, 2, 3, 4], { key: 5 }, 6]
          expect(future(probe).echo({ key: 1 })).to eq [[{ key: 1 }], {}, nil]
          expect(future(probe).echo(1, key: 2)).to eq [[1], { key: 2 }, nil]
          expect(future(probe).keyword(key: 1)).to eq 1
          expect(future(probe).keyword(**none)).to eq :none
          expect(future(probe).positional(**none)).to eq []
          expect(future(probe).positional(1, **none)).to eq [1]
          expect(future(probe).positional(*[1, { a: 1 }].dup)).to eq [1, { a: 1 }]
        end
      end

      it "forwards operators and the methods of BasicObject" do
        expect([future(2) + 3, -future(2), future([7])[0], future(2) <=> 3]).to eq [5, -2, 7, -1]
        expect([future(2) == 2, future(2) != 2, !future(nil), !future(1)]).to eq [true, false, true, false]
        expect(future(+"a").instance_eval { upcase }).to eq "A"
        expect(future(+"a").instance_exec(2) { |n| self * n }).to eq "aa"
        expect([future(probe).send(:secret), future(probe).__send__(:keyword, key: 1)]).to eq [:secret, 1]
      end

      it "answers questions about itself as the value does" do
        expect([future(nil).nil?, future("a").class, future(1).is_a?(Integer)]).to eq [true, String, true]
        expect([future("a").inspect, future(1).to_s, [future("a")].inspect]).to eq ['"a"', "1", '["a"]']
        expect([future("a").respond_to?(:upcase), future(1).respond_to?(:upcase)]).to eq [true, false]
      end

      it "works as a key" do
        expect([future("a").hash, future("a").eql?("a")]).to eq ["a".hash, true]
        %w[a].push(1, 1.5, :a, [1], nil, probe).each do |key|
          expect({ key => :found }[future(key)]).to eq :found
        end
        expect([future(1), future(1)].uniq.size).to eq 1
      end

      it "compares two futures by their values" do
        one = future(probe)
        other = future(probe)
        expect([one == other, one != other, one.eql?(other)]).to eq [true, false, true]
        expect([future(1) < future(2), future(:a) <=> future(:b), future(1) == future(2)]).to eq [true, -1, false]
      end

      it "coerces and converts implicitly" do
        expect([1 + future(2), 1.5 * future(2), 10.0 / future(4)]).to eq [3, 3.0, 2.5]
        expect([*future([1, 2]), *future(nil), *future(3)]).to eq [1, 2, 3]
        expect(probe.echo(**future({ a: 1 }))).to eq [[], { a: 1 }, nil]
        expect(%w[a].map(&future(:upcase))).to eq %w[A]
        expect([future([1, [2]]), future("a")].flatten).to eq [1, 2, "a"]
        expect(["<#{future(1)}>", "a".dup.concat(future("b")), %i[a b][future(1)]]).to eq ["<1>", "ab", :b]
        first, second = future([1, 2])
        expect([first, second]).to eq [1, 2]
      end

      it "keeps arithmetic exact, on either side" do
        results = [future(BigDecimal("0.1")) * future(3), BigDecimal("19.99") * future(3), Rational(1, 3) + future(1),
                   future(Time.at(9)) - future(Time.at(2)), future(7).divmod(future(2r)), [1r, future(2)].sum]
        expect(results).to eql [BigDecimal("0.3"), BigDecimal("59.97"), 4r / 3, 7.0, [3, 1r], 3r]
        date = Date.new(2020, 1, 2)
        expect([date == future(date), date < future(date + 1)]).to eq [true, true]
        expect([2**64 == future(2**64), 2**64 == future(1)]).to eq [true, false]
        expect(future(2.5).coerce(1)).to eql [1, 2.5]
      end

      it "is converted as strictly as its value" do
        %i[Integer Float Rational Complex].each do |function|
          expect { send(function, future("n/a")) }.to raise_error(ArgumentError)
          expect { send(function, future(nil)) }.to raise_error(TypeError)
          expect(send(function, future("12"))).to eql send(function, "12")
        end
        expect([Float(future("n/a"), exception: false), Integer(future(nil), exception: false)]).to eq [nil, nil]
        expect([Integer(future("0x1A")), future("n/a").to_f, future(nil).to_i]).to eq [26, 0.0, 0]
      end

      it "is a public receiver to Forwardable, also when it has failed" do
        # Names that no future has been called by yet.
        names = Array.new(2) { new_name }
        owner = Struct.new(:target).extend(Forwardable).tap { |type| type.def_delegators(:target, *names) }
        expect do
          expect(owner.new(future(Struct.new(names[0]).new(1))).public_send(names[0])).to eq 1
          expect { owner.new(JFuture.new { raise IOError }).public_send(names[1]) }.to raise_error(IOError)
        end.not_to output.to_stderr
        text = future("a")
        expect(defined?(text.no_future_has_this)).to be_nil
      end

      it "does not look convertible just because another value was" do
        expect([future([1]).to_ary, future("a").to_str, future({}).to_hash]).to eq [[1], "a", {}]
        expect([future(1), future(probe)].flatten.size).to eq 2
        expect([Array(future(1)), String.try_convert(future(1)), Hash.try_convert(future(1))]).to eq [[1], nil, nil]
        expect([future(1), future(2)].join("-")).to eq "1-2"
        expect { "a".dup.concat(future(:b)) }.to raise_error(TypeError)
        first, second = future(1)
        expect([first, second]).to eq [1, nil]
      end

      it "is taken as its value is, where that has a conversion of its own which Ruby would not call" do
        list = Class.new(Array) { def to_ary = [:converted] }[2]
        table = Class.new(Hash) { def to_hash = { converted: true } }[:a, 1]
        text = Class.new(String) { def to_str = "converted" }.new("b")
        expect([[1] + future(list), [1, 2] - future(list),  {}.merge(future(table))])
          .to eq [[1, 2], [1], { a: 1 }]
        expect([(+"a").concat(future(text)), "abc".index(future(text))]).to eq ["ab", 1]
        expect([future(list).to_ary, future(text).to_str]).to eq [[:converted], "converted"]
      end

      it "matches array and hash patterns" do
        future([1, 2]) => [first, second]
        future({ name: "x" }) => { name: }
        future(TransparencyPoint.new(3, 4)) => { x: }
        expect([first, second, name, x]).to eq [1, 2, "x", 3]
        expect((future(1) in [_])).to be false
      end

      it "sets $~ for the caller and inside gsub blocks" do
        3.times do |n|
          future("a#{n}") =~ /a(\d)/
          expect(Regexp.last_match(1)).to eq n.to_s
          expect(future("a1b2").gsub(/([a-z])\d/) { Regexp.last_match(1).upcase }).to eq "AB"
        end
      end

      it "serializes to JSON and YAML as the value" do
        [1, 1.5, "a", "a\nb", "1", :a, nil, true, [1, "a"], { "a" => [1] }, TransparencyPoint.new(1, 2)].each do |value|
          expect(JSON.generate([future(value)])).to eq JSON.generate([value])
          expect(JSON.pretty_generate({ a: future(value) })).to eq JSON.pretty_generate({ a: value })
          expect(future(value).to_json).to eq value.to_json
          expect(YAML.dump({ a: future(value) })).to eq YAML.dump({ a: value })
          expect(future(value).to_yaml).to eq value.to_yaml
        end
      end

      it "marshals, and loads as the plain value" do
        [1, "é", nil, [1, { a: 2.5 }], TransparencyPoint.new(1, 2), Time.at(5), Set[1]].each do |value|
          loaded, = Marshal.load(Marshal.dump([future(value)]))
          expect([JFuture === loaded, loaded]).to eq [false, value]
        end
        expect(Marshal.load(Marshal.dump(future(probe))).instance_variable_get(:@loaded)).to eq [:state]
      end

      it "can be passed to a Java method" do
        expect(java.net.URI.create(future("a:b")).scheme).to eq "a"
        expect(java.lang.Integer.to_hex_string(future(255))).to eq "ff"
        expect(java.util.Objects.is_null(future(nil))).to be true
        expect(java.util.Collections.unmodifiable_list(future(java.util.ArrayList.new([1]))).size).to eq 1
      end

      it "keeps private and protected methods so" do
        expect { future(probe).secret }.to raise_error(NoMethodError, /private method .secret'/)
        expect { future(probe).guarded }.to raise_error(NoMethodError, /protected method .guarded'/)
        expect { future(1).puts }.to raise_error(NoMethodError, /private method .puts'/)
        expect { future(1).initialize }.to raise_error(NoMethodError, /private method .initialize'/)
        expect([future(probe).respond_to?(:secret), future(probe).respond_to?(:secret, true)]).to eq [false, true]
      end

      it "lets names that Kernel also has reach the value" do
        expect([future(probe).open, future(probe).format, future(probe).select, future(probe).test])
          .to eq %i[opened formatted selected tested]
      end

      it "names the value in a NoMethodError" do
        expect { future(probe).missing }.to raise_error(NoMethodError) { |error| expect(error.receiver).to be probe }
      end

      it "lets a block break out" do
        expect(future([1, 2]).each { |n| break n if n == 2 }).to eq 2
      end
    end
  end

  it "keeps the keywords of a call while its reader runs other work" do
    pool = new_pool(1)
    probe = TransparencyProbe.new
    result = JFuture.new(executor: pool) do
      [JFuture.new(executor: pool) { probe.tap { probe.echo({ a: 1 }) } }.echo(key: 1),
       JFuture.new(executor: pool) { probe.tap { probe.echo(a: 1) } }.echo({ key: 1 })]
    end
    expect(await(result)).to eq [[[], { key: 1 }, nil], [[{ key: 1 }], {}, nil]]
  end

  it "stays transparent once the caller is compiled" do
    probe = settled(TransparencyProbe.new)
    text = settled("a1")
    none = {}
    call = lambda {
      [probe.echo(1, k: 2), probe.echo({ k: 2 }), probe.positional(**none), text =~ /\d/ && Regexp.last_match(0)]
    }
    expect(Array.new(50_000) { call.call }.uniq).to eq [[[[1], { k: 2 }, nil], [[{ k: 2 }], {}, nil], [], "1"]]
  end

  it "sees a method that is redefined or made private later" do
    type = Class.new { def answer = 1 }
    future = settled(type.new)
    expect(Array.new(200_000) { future.answer }.uniq).to eq [1]
    type.remove_method(:answer)
    type.define_method(:answer) { 2 }
    expect(future.answer).to eq 2
    type.send(:private, :answer)
    expect { future.answer }.to raise_error(NoMethodError)
  end

  it "keeps classes, errors and futures as operands apart at a call that is made very often" do
    types = Array.new(3) { |factor| Class.new { define_method(:%) { |other| Array.new(other, factor) } } }
    futures = types.map { |type| settled(type.new) }
    futures.each_with_index { |future, factor| expect(Array.new(50_000) { future % 1 }.uniq).to eq [[factor]] }
    expect(futures.map { |future| future % JFuture.new { 2 } }).to eq [[0, 0], [1, 1], [2, 2]]
    expect(JFuture.new { types.first.new } % 1).to eq [0]
    expect { futures.first % -1 }.to raise_error(ArgumentError)
    expect { JFuture.new { raise IOError } % 1 }.to raise_error(IOError)
  end

  it "does not wait for a future that is only an argument" do
    expect((settled([]) << held).size).to eq 1
  end

  it "installs a bounded number of methods", :scale do
    result = in_runtime(<<~RUBY)
      future = JFuture.new { Class.new { def method_missing(name) = name }.new }
      p 6000.times.all? { |n| eval("future.name\#{n}") == :"name\#{n}" }, JFuture.instance_methods.size < 4200
    RUBY
    expect(result.out).to eq "true\ntrue\n"
  end

  it "loads what version 1.0.0 marshalled" do
    expect(Marshal.load("\x04\bu:\fJFuture\r\x04\b[\ai\x06i\a".b)).to eq [1, 2]
  end
end
