# frozen_string_literal: true

require "j_future/testing"

RSpec.describe JFuture::Testing do
  after { described_class.disable! }

  def inline? = await(JFuture.new { Thread.current }) == Thread.current

  it "runs every kind of block at once, on the calling thread" do
    described_class.inline!
    here = proc { Thread.current }
    futures = [JFuture.new(&here), JFuture.new(delay_millis: 3_600_000, &here), JFuture.new(&here).on_complete(&here),
               JFuture.map([1], &here).on_complete(&:first), JFuture.recover(JFuture.new { raise IOError }, &here),
               JFuture.retrying(backoff_millis: 3_600_000) { |attempt| attempt < 3 ? raise : Thread.current }]
    expect(futures.map { |future| JFuture.outcome(future).value }).to all(be(Thread.current))
  end

  it "raises a failure on read, not at once" do
    future = described_class.inline! { JFuture.new { raise IOError } }
    expect { future.size }.to raise_error(IOError)
  end

  it "still refuses an unknown pool, and keeps lazy futures lazy" do
    described_class.inline!
    expect { JFuture.new(executor: :nope) { 1 } }.to raise_error(ArgumentError)
    lazy = JFuture.new(lazy: true) { 1 }
    expect([lazy.is_done?, await(lazy)]).to eq [false, 1]
  end

  it "holds everywhere until disable!" do
    described_class.inline!
    expect(Thread.new { inline? }.value).to be true
    described_class.disable!
    expect(inline?).to be false
  end

  it "holds within a block only, and for that thread only" do
    expect(described_class.inline! { [inline?, Thread.new { inline? }.value] }).to eq [true, false]
    expect { described_class.inline! { raise IOError } }.to raise_error(IOError)
    expect(inline?).to be false
  end

  it "starts no item of a map after one has failed" do
    seen = []
    error_of(described_class.inline! { JFuture.map(1..5) { |n| (seen << n) && n == 2 && raise(IOError) } })
    expect(seen).to eq [1, 2]
  end
end
