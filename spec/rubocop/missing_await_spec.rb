# frozen_string_literal: true

require_relative "cop_helper"

RSpec.describe "JFuture/MissingAwait, on the places of a future" do
  include CopHelper
  extend CopHelper::Examples

  # Each has `f = JFuture.new { 1 }` before it.
  flags <<~RUBY.lines, after: "f = JFuture.new { 1 }\n"
    if «f» then 1 end
    1 unless «f»
    «f» ? 1 : 2
    if a then 1 elsif «f» then 2 end
    work while «f»
    begin work end until «f»
    case when «f» then 1 end
    case a; in Integer if «f» then 1 end
    1 if («f»)
    1 if a && «f»
    1 if a || (b ? «f» : c)
    1 if («g = f»)
    «f»&.size
    «f» || 1
    «f» && 1
    «f» or raise
    (a && «f») || 1
    case «f» when String then 1 end
    case «f»; in [] then 0; in String then 1 end
    «f» in Integer
    :ok == «f»
    a != «f»
    a <= «f»
    a <=> «f»
    String === «f»
    a.eql?(«f»)
    a&.equal? «f»
    x = { «f» => 1 }
    work(«f» => 1)
    counts = {}; counts[«f»] = 1
    counts = Hash.new(0); counts[«f»] += 1
    counts = {}; list.each { (counts[«f»] ||= []) << _1 }
    counts = {}; counts.store(«f», 1)
  RUBY

  accepts <<~RUBY.lines, after: "f = JFuture.new { 1 }\n"
    1 if JFuture.await(f)
    1 if f.nil? || !f || f.any? || f == 1 || f.is_done?
    a || f
    f.name&.size
    f&.is_done?
    f&.on_complete { 1 }
    f == JFuture.new { 1 }
    JFuture === f
    case f when JFuture then 1 end
    case a when f then 1 end
    case f; in [a, b] then 1; in { name: } then 2; in other then 3 end
    f => { name: }
    x = { key: f, **f }
    list[f] = 1
    counts = {}; counts[f] || counts.fetch(f)
    1 + f
    work(f)
    1 if defined?(f)
    f ||= JFuture.new { 2 }
  RUBY

  describe "as the result of a predicate" do
    flags [
      "def ok? = «JFuture.new { 1 }»",
      "def self.ok?; «JFuture.all(a, b)»; end",
      "def ok?; return false unless user; f = JFuture.new { 1 }; «f»; end",
      "def ok?; list.each { return «JFuture.new { 1 }» }; false; end",
      "def ok?; user && «JFuture.new { 1 }»; end",
      "def ok?; case a when 1 then «JFuture.new { 1 }» else false end; end",
      "def ok?; «JFuture.new { 1 }»; rescue IOError; «JFuture.new { 2 }»; ensure; JFuture.new { 3 }; end",
      "def ok?; JFuture.new { 1 }; rescue IOError; false; else; «JFuture.new { 2 }»; end",
      "class A; def ok? = «@ok ||= JFuture.new { 1 }»; end",
      "class A; def ok?; return «@ok» if defined?(@ok); «@ok = JFuture.new { 1 }»; end; end",
      "class A; def ok?; return «@ok» if @ok; «@ok = JFuture.new { 1 }»; end; end",
      "define_method(:ok?) { «JFuture.new { 1 }» }"
    ]

    accepts [
      "def ok = JFuture.new { 1 }",
      "def ok?; end",
      "def ok?; JFuture.new { 1 }; true; end",
      "def ok? = JFuture.new { 1 }.any?",
      "def ok? = !!JFuture.new { 1 }",
      "def ok?; list.map { JFuture.new { 1 } }; end",
      "def ok?; make = -> { return JFuture.new { 1 } }; true; end"
    ]
  end

  describe "its messages" do
    it "say what goes wrong, and what to do" do
      expect(offenses("def admin? = JFuture.new { 1 }\nJFuture.new { 1 } || 2").map(&:message)).to match [
        end_with("A future is always true as the result of `admin?`. Wrap it in `JFuture.await`."),
        end_with("A future is always true on the left of `||`. Wrap it in `JFuture.await`.")
      ]
    end

    it "do not offer to wait for a periodic job" do
      code = "job = JFuture.every(interval_millis: 1) { 1 }; 1 if job"
      expect(offenses(code).map(&:message)).to match [/periodic job has no value/]
      expect(corrected(code)).to eq code
    end
  end

  describe "its corrections" do
    {
      "def ok?; JFuture.map a do 1 end; end" => "def ok?; JFuture.await((JFuture.map a do 1 end)); end",
      "def a?; @a = JFuture.map b do 1 end; end" => "def a?; JFuture.await((@a = JFuture.map b do 1 end)); end",
      "f = JFuture.new { 1 }; f ||= 2" => "f = JFuture.new { 1 }; f = JFuture.await(f) || 2",
      "f = JFuture.new { 1 }; f &&= a ? b : c" => "f = JFuture.new { 1 }; f = JFuture.await(f) && (a ? b : c)",
      "JFuture.new { <<~A }&.size\n  a\nA\n" => "JFuture.await(JFuture.new { <<~A })&.size\n  a\nA\n"
    }.each do |code, expected|
      it "make #{expected.inspect}" do
        expect(corrected(code)).to eq expected
        expect(offenses(expected)).to eq []
      end
    end
  end
end
