# frozen_string_literal: true

require_relative "rails/support/both_ways"

RSpec.describe "a throw that leaves a block" do
  extend BothWays

  both_ways do
    it "reaches the reader's catch, with its value" do
      expect(catch(:done) { f { throw :done, [1, 2] }.to_s }).to eq [1, 2]
      expect(catch { |tag| f { throw tag }.to_s }).to be_nil
    end

    it "passes the block's rescue clauses, and runs its ensure clauses" do
      seen = []
      block = proc do
        throw :done, 1
      rescue StandardError
        seen << :rescued
      ensure
        seen << :ensured
      end
      expect([catch(:done) { f(&block).to_s }, seen]).to eq [1, [:ensured]]
    end

    it "passes through nested blocks, callbacks and a map" do
      expect(catch(:done) do
               f do
                 after(f do
                         each_of([7]) do |n|
                           throw :done, n if n
                         end.size
                       end) { :never }.to_s
               end.to_s
             end).to eq 7
    end

    it "is taken by a catch in the block first" do
      expect(catch(:done) { [await(f { catch(:done) { throw :done, 1 } })] }).to eq [1]
    end

    it "raises UncaughtThrowError where nothing catches it" do
      expect { f { throw :nowhere }.to_s }.to raise_error(UncaughtThrowError, "uncaught throw :nowhere")
    end
  end

  it "reaches a catch that only the reader has, at each read" do
    future = JFuture.new { throw :done, 1 }
    expect(Array.new(2) { catch(:done) { future.to_s } }).to eq [1, 1]
  end

  it "raises in a reader that has left the catch" do
    future, = catch(:done) { [JFuture.new { throw :done, 1 }] }
    expect(error_of(future)).to be_a(UncaughtThrowError).and have_attributes(tag: :done, value: 1)
  end

  it "is neither recovered nor retried" do
    attempts = 0
    expect(catch(:done) do
             JFuture.recover(JFuture.retrying do
                               throw :done, attempts += 1
                             end) { :recovered }.to_s
           end).to eq 1
  end

  it "leaves a scope in which nothing has read it" do
    expect(catch(:done) { JFuture.scope { unread(JFuture.new { throw :done, 1 }) } }).to eq 1
  end

  it "leaves no catch on the pool's thread" do
    pool = new_pool(1)
    catch(:done) { await(on(pool) { 1 }) }
    rescuing = on(pool) do
      throw :done
    rescue UncaughtThrowError
      :rescued
    end
    expect(await(rescuing)).to eq :rescued
  end
end
