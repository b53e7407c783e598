# frozen_string_literal: true

require_relative "rails_helper"
require "tmpdir"

RSpec.describe "a request's caches" do
  after { Pet.delete_all }

  def hits(&block) = queries_during(&block).count { |query| query[:cached] }

  # Waits for a block to reach the gate, and uses up the clearing that the next wait for a future would bring.
  def catch_up_with_gate = gate.arrival.then { await(JFuture.new { nil }) }

  describe "the query cache" do
    # Each way to learn that a write is over.
    { "await" => ->(write) { JFuture.await(JFuture.new(&write)) },
      "a call on the future" => ->(write) { JFuture.new(&write).id },
      "a future that a block has read first" => lambda { |write|
        written = JFuture.new(&write)
        Queue.new.tap { |read| JFuture.new { read << written.id } }.pop
        written.id
      },
      "a nested future" => ->(write) { JFuture.await(JFuture.new { JFuture.new(&write).id }) },
      "a combinator" => ->(write) { JFuture.all(JFuture.map([1], &write), 2).size },
      "a scope" => ->(write) { JFuture.scope { unread(JFuture.new(&write)) } },
      "a failure" => ->(write) { JFuture.await(JFuture.recover(JFuture.new { write.call && raise }) { nil }) },
      "a Queue" => ->(write) { Queue.new.tap { |done| JFuture.new { done << write.call } }.pop } }.each do |name, wait|
      it "is cleared by a block's write, after #{name}" do
        expect(in_request { [Pet.count, wait.call(proc { Pet.create! }).then { Pet.count }] }).to eq [0, 1]
      end
    end

    it "does not keep what it read while the block's transaction was open" do
      in_request do
        written = JFuture.new { Pet.transaction { gate.pass(Pet.create!) } }
        catch_up_with_gate
        expect(Pet.count).to eq 0
        gate.open
        expect(written.id && Pet.count).to eq 1
      end
    end

    it "is cleared by the write of a future that another thread has made, once it is awaited" do
      written = Thread.new { [JFuture.new { gate.pass(true) && Pet.create! }] }.value.first
      in_request do
        expect(Pet.count).to eq 0
        gate.open
        wait_until { written.is_done? }
        expect([Pet.count, written.id && Pet.count]).to eq [0, 1]
      end
    end

    it "is kept if the block only reads, and is used again after a write" do
      in_request do
        Pet.count
        expect(hits { await(JFuture.new { Person.count }) && Pet.count }).to eq 1
        expect(hits { await(JFuture.new { Pet.create! }) && 2.times { Pet.count } }).to eq 1
      end
    end

    it "is kept by a write under uncached(dirties: false)" do
      in_request do
        Pet.count
        await(Pet.uncached(dirties: false) { JFuture.new { Pet.create! } })
        expect(Pet.count).to eq 0
      end
    end

    def ages_read_by_a_consumer
      id = Pet.create!(age: 0).id
      ids, out = Array.new(2) { JFuture::Channel.new }
      consumer = JFuture.new { ids.each { |one| out << Pet.find(one).age } }
      (1..3).map { |age| Pet.update_all(age: age) && (ids << id) && out.pop }
    ensure
      ids.close
      await(consumer)
    end

    it "lets a consumer read its creator's writes, outside a request and inside one" do
      expect([ages_read_by_a_consumer, in_request { ages_read_by_a_consumer }]).to all(eq([1, 2, 3]))
    end

    it "is on in a block only where its creator has it" do
      twice = -> { hits { await(JFuture.new { await(JFuture.new { 2.times { Pet.count } }) }) } }
      expect([twice.call, in_request(&twice), Pet.cache(&twice), in_request { Pet.uncached(&twice) },
              in_request { Pet.connection.uncached(&twice) }]).to eq [0, 1, 1, 0, 0]
    end

    it "takes no connection for a block under uncached that runs no SQL" do
      expect(in_request { await(Pet.uncached { JFuture.new { database_pool.active_connection? } }) }).to be_falsey
    end
  end

  describe "the local layer of a cache store" do
    around do |example|
      Dir.mktmpdir do |directory|
        @store = Class.new(ActiveSupport::Cache::FileStore) do
          def self.name = "LayeredStore"
          prepend ActiveSupport::Cache::Strategy::LocalCache
        end.new(directory)
        @store.write("key", 1)
        in_request { @store.with_local_cache { example.run } }
      end
    end

    { write: [["key", 2], 2], write_multi: [[{ "key" => 2 }], 2], increment: [["key"], 2], delete: [["key"], nil],
      delete_matched: [[/k/], nil], clear: [[], nil] }.each do |name, (arguments, expected)|
      it "is emptied by a block's #{name}" do
        expect(@store.read("key")).to eq 1
        await(JFuture.new { @store.public_send(name, *arguments) })
        expect([@store.read("key"), @store.read_multi("key")["key"]]).to eq [expected] * 2
      end
    end

    it "does not keep what it read while the block's write was in a pipeline" do
      file = Dir.glob(File.join(@store.cache_path, "**/key")).first
      old = File.binread(file)
      written = JFuture.new do
        sent = @store.write("key", 2) && File.binread(file)
        # The store has announced the write, and holds the old entry until the pipeline is sent.
        File.binwrite(file, old) && gate.pass(true) && File.binwrite(file, sent)
      end
      catch_up_with_gate
      expect(@store.read("key")).to eq 1
      gate.open
      expect(await(written) && @store.read("key")).to eq 2
    end

    it "is kept if the block only reads" do
      @store.read("key")
      Thread.new { @store.write("key", 2) }.join
      expect([await(JFuture.new { @store.read("key") }), @store.read("key")]).to eq [2, 1]
    end
  end

  describe "load_async in a block" do
    it "gives a relation that can be read after the block's end" do
      in_request do
        people = JFuture.new { { people: Person.all.load_async } }[:people]
        expect([people.scheduled?, people.map(&:name)]).to eq [true, ["primary"]]
      end
    end

    it "does the same for an aggregate" do
      expect(in_request { JFuture.new { Person.async_count }.value }).to eq 1
    end
  end
end
