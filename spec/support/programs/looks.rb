# frozen_string_literal: true

require "j_future"
require "set"

# The places where Ruby looks at an object without calling it. Each line is a method of its own, so that JRuby builds
# and compiles it as it would an application's. Run as a script, this prints the lines that are wrong.
module Looks
  # Each must give the same with futures as with `f(x)` being x.
  VALUES = File.readlines(File.join(__dir__, "looks/values.txt"), chomp: true).grep(/\A[^#]/)

  # Each must be true, and must not wait for `pending`, which never ends.
  HANDLES = File.readlines(File.join(__dir__, "looks/handles.txt"), chomp: true).grep(/\A[^#]/)

  Pair = Struct.new(:left, :right)

  # A Ruby class whose methods answer with what they were given.
  class Echo
    attr_accessor :held

    def initialize(held = nil)
      @held = held
    end

    def ==(_other) = @held
    def to_s = @held
    def pass(*args, **keywords) = [*args, *keywords.values]
  end

  # Its supers end in a Ruby method, and in a Java one.
  class Child < Echo
    def initialize(held) = super(*[held].dup)
  end

  class Table < Hash
    def key?(key) = super && true
  end

  module Shouting
    refine(String) { def shout = "#{upcase}!" }
  end

  # What the lines run in.
  class Place
    using Shouting

    attr_reader :pending

    def initialize(wrap)
      @wrap = wrap
      @pending = JFuture::Promise.new.future
    end

    def f(value) = @wrap ? JFuture.new { value } : value
    def failing = @wrap ? JFuture.new { raise IOError } : raise(IOError)
    def same?(object) = JFuture === object && object.equal?(pending)
    def shout(text) = text.shout
  end

  LINES = (VALUES + HANDLES).each_with_index.to_h do |line, index|
    source = "def line#{index}\n#{line}\nend"
    Place.class_eval(source, __FILE__, __LINE__)
    [line, :"line#{index}"]
  end

  def self.outcome(line, futures:)
    Place.new(futures).public_send(LINES.fetch(line)).inspect
  rescue StandardError => e
    raise if e.is_a?(NameError) && !futures

    "raises #{e.class}"
  end

  # Each line runs twice, since JRuby interprets the call during which it compiles.
  def self.wrong
    (VALUES * 2).reject { |line| outcome(line, futures: true) == outcome(line, futures: false) } +
      (HANDLES * 2).reject { |line| outcome(line, futures: true) == "true" }
  end
end

p Looks.wrong if $PROGRAM_NAME == __FILE__
