# frozen_string_literal: true

require "monitor"
require "socket"
require "stringio"
require "strscan"
require "j_future/testing"

RSpec.describe "a value in Thread.current[] that a block cannot have" do
  include_context "with thread keys"

  def client = Thread.current[key]

  holder = Class.new { def initialize(part) = @part = part }
  {
    "an IO" => [-> { $stdout }, "is or holds a resource (IO)"],
    "a socket" => [-> { UDPSocket.new.tap(&:close) }, "(UDPSocket)"],
    "a buffer" => [-> { StringIO.new }, "(StringIO)"],
    "a parser" => [-> { StringScanner.new("a") }, "(StringScanner)"],
    "a Mutex" => [-> { Mutex.new }, "(Thread::Mutex)"],
    "a Monitor" => [-> { Monitor.new }, "(Monitor)"],
    "a Queue" => [-> { Queue.new }, "(Thread::Queue)"],
    "a Thread" => [-> { Thread.current }, "(Thread)"],
    "a Java object" => [-> { java.util.ArrayList.new }, "(Java::JavaUtil::ArrayList)"],
    "an object that holds one" => [-> { { a: [holder.new(Mutex.new)] } }, "(Thread::Mutex)"],
    "a frozen object that holds one" => [-> { holder.new(Mutex.new).freeze }, "(Thread::Mutex)"],
    "a Hash with one as a key" => [-> { { Mutex.new => 1 } }, "(Thread::Mutex)"],
    "too large" => [-> { Array.new(10_001) }, "has more than 10000 parts"],
    "too deep" => [-> { 1_001.times.reduce([]) { |inner, _| [inner] } }, "is nested more than 1000 deep"]
  }.each do |kind, (make, reason)|
    it "is built anew, or else fails the block that reads it, if it is #{kind}" do
      here[key] = make.call
      expect(run { here[key] ||= :own }).to eq :own
      expect { run { client } }.to raise_error(JFuture::ContextError, /#{Regexp.escape(reason)}/)
    end
  end

  context "when the creator has one" do
    before { here[key] = here.thread_variable_set(other, Mutex.new) }

    it "names the key, the line of the read and both cures" do
      read_at = method(:client).source_location.join(":")
      error = error_of(JFuture.new { client })
      expect(error.message).to include("Thread.current[:#{key}] at #{read_at},", "JFuture.carry(:#{key})",
                                       "JFuture.withhold(:#{key})")
      expect(error.backtrace.first).to start_with read_at
    end

    it "takes the place of the error that it has caused" do
      expect(error_of(JFuture.new { client.lock })).to be_a(JFuture::ContextError)
        .and have_attributes(cause: be_a(NoMethodError))
    end

    {
      "with fetch" => -> { JFuture.new { here.fetch(key, :default) } },
      "with key?" => -> { JFuture.new { here.key?(key) } },
      "by a String" => -> { JFuture.new { here[key.to_s] } },
      "as a thread variable" => -> { JFuture.new { here.thread_variable_get(other) } },
      "as a thread variable in a Fiber" => -> { JFuture.new { Fibers.run { here.thread_variable_get(other) } } },
      "in a callback" => -> { JFuture.new { 1 }.on_complete { client } },
      "in a map" => -> { JFuture.map([1]) { client } },
      "in an actor" => -> { JFuture::Actor.new(proc { client }).call },
      "in a block's scope" => -> { JFuture.new { JFuture.scope { client } } },
      "in a block's own future" => -> { JFuture.new { JFuture.new { client } } },
      "in inline mode" => -> { JFuture::Testing.inline! { JFuture.new { client } } }
    }.each do |kind, work|
      it("fails a read #{kind}") { expect(error_of(instance_exec(&work))).to be_a JFuture::ContextError }
    end

    {
      "does not read it" => -> { JFuture.new { 1 } },
      "reads another thread's" => -> { JFuture.new(arg: here) { |creator| creator[key] && 1 } },
      "reads it in a Fiber, which would not see it anyway" => -> { JFuture.new { Fibers.run { client || 1 } } },
      "reads a thread variable of that name" => -> { JFuture.new { here.thread_variable_get(key) || 1 } },
      "sets it for its own future" => -> { JFuture.new { (here[key] = 1) && JFuture.new { client } } }
    }.each do |kind, work|
      it("does not fail a block that #{kind}") { expect(await(instance_exec(&work))).to eq 1 }
    end

    it "is never used by two blocks" do
      clients = JFuture.map(1..3, executor: pool) { [here[key] ||= Mutex.new] }
      expect([*await(clients).flatten, client].uniq.size).to eq 4
    end

    it "does not spoil another key that shares a part with it" do
      shared = [1]
      here[key] = [shared, Mutex.new]
      here[other] = [shared]
      expect(run { here[other] }).to eq [[1]]
    end
  end
end
