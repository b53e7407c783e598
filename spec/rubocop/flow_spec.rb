# frozen_string_literal: true

require_relative "cop_helper"

RSpec.describe "JFuture/MissingAwait, on what is a future" do
  include CopHelper
  extend CopHelper::Examples

  describe "calls" do
    flags <<~RUBY.lines
      1 if «::JFuture.new(executor: :db, &work)»
      1 if «JFuture.new { 1 }.on_complete { 2 }»
      1 if «JFuture.every(interval_millis: 1) { 1 }.on_complete { 2 }»
      promise = JFuture::Promise.new; 1 if «promise.future»
      channel = JFuture::Channel.new; «channel.async_pop» || «channel.async_push(1)» || 1
      1 if «JFuture::Channel.select(a, b)»
      actor = JFuture::Actor.new([]); 1 if «actor.empty?»
      actor = JFuture::Actor.supervise { [] }; «actor.first»&.size
      «JFuture::Actor.stop(a)» || «JFuture::Actor.termination(a)» || 1
      1 if «JFuture.new { 1 if «JFuture.new { 2 }» }»
    RUBY

    accepts <<~RUBY.lines
      1 if JFuture.scope { JFuture.new { 1 } } && JFuture.cancel(a) && JFuture.outcome(a) && JFuture.stream(a) { 1 }
      1 if Other::JFuture.new { 1 } && Future.new { 1 }
      1 if response.on_complete { 1 } && promise.future && channel.async_pop
      channel = JFuture::Channel.new; 1 if channel && channel.pop
      actor = JFuture::Actor.new([]); 1 if actor && actor.respond_to?(:a) && !actor && actor == a && actor.nil?
      first, second = JFuture.all(a, b); 1 if first
    RUBY

    it "knows each function that sig/ says gives a future" do
      signatures = Dir[File.expand_path("../../sig/{composition,j_future}.rbs", __dir__)].map { File.read(_1) }.join
      functions = signatures.scan(/def self\.(\w+[?!]?):(.*?)(?=^\s*(?:def |#|end$))/m)
      makers, others = functions.partition { |_, type| type.strip.end_with?("-> ::JFuture") }
      expect(functions.map(&:first).reject { offenses("1 if JFuture.#{_1}(a)").empty? }).to eq makers.map(&:first)
      expect([makers.size, others.size]).to all(be > 5)
    end
  end

  describe "local variables" do
    flags <<~RUBY.lines
      a = JFuture.new { 1 }; b = a; 1 if «b»
      a = b = JFuture.new { 1 }; «a» || «b» || 1
      a, b = JFuture.new { 1 }, 2; «a» || b || 1
      a = 1; 1 if a; a = JFuture.new { 1 }; 1 if «a»; a = JFuture.await(a); 1 if a
      a = c ? JFuture.new { 1 } : JFuture.all; 1 if «a»
      if c then a = JFuture.new { 1 } else a = JFuture.new { 2 } end; 1 if «a»
      def m; if c then a = JFuture.new { 1 } else return end; 1 if «a»; end
      a = c ? JFuture.new { 1 } : raise(IOError); 1 if «a»
      a ||= JFuture.new { 1 }; 1 if «a»
      a = JFuture.new { 1 }; a = a.on_complete { 2 } while c; 1 if «a»
      a = JFuture.new { 1 }; list.each { 1 if «a» }; 1 if «a»
      a = JFuture.new { 1 }; list.each { |a| 1 if a; a = 2 }; 1 if «a»
      list.each { a = 1 }; a = JFuture.new { 1 }; 1 if «a»
      list.each { |item| a = JFuture.new { item }; next unless «a» }
      a = JFuture.new { 1 }; begin; work; rescue IOError; 1 if «a»; ensure; 1 if «a»; end; 1 if «a»
      begin; a = JFuture.new { 1 }; ensure; 1 if a; end; 1 if «a»
    RUBY

    accepts <<~RUBY.lines
      a = JFuture.new { 1 } if c; 1 if a
      a = c ? JFuture.new { 1 } : nil; a&.size
      a = c && JFuture.new { 1 }; 1 if a
      c && (a = JFuture.new { 1 }; true); 1 if a
      a = JFuture.new { 1 }; a = 2 if c; 1 if a
      a = JFuture.new { 1 }; a += 1; 1 if a
      a = JFuture.new { 1 }; a, b = pair; 1 if a
      a, b = *rest, JFuture.new { 1 }; 1 if b
      a = JFuture.new { 1 }; def m(a) = a || 1
      def m(a = JFuture.new { 1 }) = a || 1
      def m(a); a ||= JFuture.new { 1 }; 1 if a; end
      a = JFuture.new { 1 }; list.each { |(b, a)| 1 if a }; list.each { |b; a| 1 if a }
      a = JFuture.new { 1 }; while a; a = a.parent; end
      a = JFuture.new { 1 }; b = a; while c; 1 if b; b = a; a = 2; end
      a = JFuture.new { 1 }; list.each { 1 if a; a = 2 }; 1 if a
      a = JFuture.new { 1 }; later = -> { 1 if a }; a = JFuture.await(a); later.call
      a = nil; reset = -> { a = nil }; a = JFuture.new { 1 }; reset.call; 1 if a
      a = JFuture.new { 1 }; for a in list do 1 if a end
      a = JFuture.new { 1 }; begin; work; rescue => a; 1 if a; end
      begin; a = JFuture.new { 1 }; rescue IOError; 1 if a; end; 1 if a
      a = JFuture.new { 1 }; begin; a = 1; work; a = JFuture.new { 2 }; rescue IOError; 1 if a; end
      a = JFuture.new { 1 }; begin; 1 if a; work; rescue IOError; a = 1; retry; end
      a = JFuture.new { 1 }; begin; work; ensure; a = 1; end; 1 if a
      a = JFuture.new { 1 }; while c; a = 1; break if d; a = JFuture.new { 2 }; end; 1 if a
      a = JFuture.new { 1 }; case b; in [a] then 1 if a; end
      a = JFuture.new { 1 }; /(?<a>.)/ =~ b; 1 if a
    RUBY
  end

  describe "instance variables" do
    load = "def load; @a = JFuture.new { 1 }; end"

    flags <<~RUBY.lines
      class A; def show; 1 if «@a»; end; #{load}; end
      class A; #{load}; def show = respond_to { |format| format.html { «@a»&.size } }; end
      class A; def index; @a = 1; end; def show; @a = JFuture.new { 1 }; work; 1 if «@a»; end; end
      class A; def c = «@c» || 1; def b; @c = @b; end; def a; @b = @a.on_complete { 1 }; end; #{load}; end
      class A; def a = @a ||= JFuture.new { 1 }; def show = «@a» || 1; end
      class A; def reset = @a = nil; def show; @a ||= JFuture.new { 1 }; 1 if «@a»; end; end
      class A; #{load}; def show; load; 1 if «@a»; end; end
      class A; def initialize = @a = JFuture::Actor.new([]); def empty? = «@a.empty?»; end
      class A; def initialize = @counts = {}; def add = @counts[«JFuture.new { 1 }»] = 1; end
      class A; @a = JFuture.new { 1 }; def self.b = «@a» || 1; class << self; def c = «@a» || 1; end; end
      A = Class.new { #{load}; def show = «@a» || 1 }
      @a = JFuture.new { 1 }; 1 if «@a»
    RUBY

    accepts <<~RUBY.lines
      class A; def a = @a ||= JFuture.new { 1 }; end
      class A; #{load}; def a = @a ||= JFuture.new { 1 }; end
      class A; def a; return @a if @a; @a = JFuture.new { 1 }; end; end
      class A; def a; @a = JFuture.new { 1 } unless @a; @a; end; end
      class A; #{load}; def stop; JFuture.cancel(@a) if @a; end; def done? = @a && @a.is_done?; end
      class A; def start = @job = JFuture.every(interval_millis: 1) { 1 }; def state = @job ? :on : :off; end
      class A; #{load}; def initialize = @a = nil; def show = @a || 1; end
      class A; #{load}; def other = @a = 1; def show = @a || 1; end
      class A; #{load}; attr_accessor :a; def show = @a || 1; end
      class A; #{load}; before_action { @a = 1 }; def show = @a || 1; end
      class A; #{load}; def set(name) = instance_variable_set(name, 1); def show = @a || 1; end
      class A; def show; @a = JFuture.new { 1 }; list.each { b }; 1 if @a; end; def b = c; def c = @a = 1; end
      class A; attr_writer :a; def show; @a = JFuture.new { 1 }; self.a = 1; 1 if @a; end; end
      class A; def other = @a = 1; def show; @a ||= JFuture.new { 1 }; 1 if @a; end; end
      class A; #{load}; def self.show = @a || 1; class B; def show = @a || 1; end; end; class C; def show = @a || 1; end
      #{load}; def show = @a || 1
    RUBY
  end
end
