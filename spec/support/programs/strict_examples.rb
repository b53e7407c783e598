# frozen_string_literal: true

# Examples as an application would have them, which spec/rspec_support_spec.rb runs in a process of their own.
require "j_future/rspec"

LATE = Queue.new

RSpec.configure do |config|
  config.after(:each, :cleans_up) { raise "the work had not ended" if LATE.empty? }
  config.after(:each, :late_future) { JFuture.new { raise IOError, "made by a hook" } }
end

RSpec.describe "an application" do
  def tenant = Thread.current[:tenant]
  def client = Thread.current[:client]

  before { Thread.current[:tenant] = "acme" }

  it("passes with futures that are read") { expect(JFuture.new { 1 } + 1).to eq 2 }
  it("passes with thread state") { expect(JFuture.await(JFuture.new { tenant })).to eq "acme" }
  it("passes with a failure that is read") { expect { JFuture.new { raise IOError }.size }.to raise_error(IOError) }
  it("passes with a job") { expect(JFuture.every(interval_millis: 1) { 1 }.is_done?).to be false }
  it("passes by waiting before the clean-up", :cleans_up) { JFuture.new(delay_millis: 200) { LATE << 1 } }
  it("passes inline", :inline_futures) { expect(JFuture.await(JFuture.new { tenant })).to eq "acme" }

  it "fails with a race" do
    seen = [0]
    JFuture.await(JFuture.map([1, 2]) { |number| seen[0] = number })
  end

  it "passes when it is not strict", strict_futures: false do
    JFuture.new { raise IOError }
  end

  it "passes with a stub that a late block uses" do
    mailer = double
    expect(mailer).to receive(:deliver)
    JFuture.new(delay_millis: 200) { mailer.deliver }
  end

  context "with a block that a hook lets go" do
    let!(:gate) { Queue.new }

    after { gate.close }

    it "passes" do
      slow = JFuture.new(access_timeout_millis: 1, arg: gate, &:pop)
      expect { slow.size }.to raise_error(java.util.concurrent.TimeoutException)
    end
  end

  context "with a let that reads another" do
    let(:name) { "Ada" }
    let(:greeting) { JFuture.await(JFuture.new { "Hello, #{name}" }, timeout_millis: 200) }
    let(:safe_greeting) { JFuture.await(JFuture.new(arg: name) { |name| "Hello, #{name}" }) }

    it("passes if the other is read first") { expect(safe_greeting).to eq "Hello, Ada" }
    it("fails on the lock") { greeting }
  end

  it "fails with an unread expectation" do
    JFuture.new { expect(1).to eq 2 }
  end

  it "fails with a key that was held back" do
    Thread.current[:client] = Mutex.new
    JFuture.new { client }
  end

  it("fails inline with an unread failure", :inline_futures) { JFuture.new { raise IOError, "inline" } }
  it("fails with a hook's future", :late_future) { nil }
  it("fails with a bad tag", strict_futures: { ignore: [:tenant] }) { nil }

  it "fails after it has said what it is waiting for" do
    said = Queue.new
    allow(Warning).to receive(:warn) { |text| said << $stderr.write(text) }
    JFuture.new { said.pop }
    raise "too early"
  end
end
