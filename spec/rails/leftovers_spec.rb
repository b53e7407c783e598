# frozen_string_literal: true

require_relative "rails_helper"

RSpec.describe "the failures that a request has not read" do
  let!(:reports) { Queue.new }
  let!(:error) { Class.new(IOError) }

  # The futures stay referenced, so that the garbage collector reports none of them.
  let!(:kept) { [] }

  before { JFuture.on_unhandled_error { reports << [_1.message, Current.user] if _1.is_a?(error) } }
  after { JFuture.on_unhandled_error { nil } }

  def reported = Array.new(reports.size) { reports.pop }

  def failing(text, **options)
    kept.push(JFuture.new(**options) do
                (yield if block_given?) || raise(error, text)
              end).last
  end

  def failed(text) = [failing(text)].each { |future| wait_until { future.is_done? } }.first

  it "are reported when it ends, with its context" do
    in_request { (Current.user = "ada") && unread(failed("early")) && expect(reported).to(eq([])) }
    expect(reported).to eq [%w[early ada]]
  end

  it "are reported as they happen after that, while other futures are pending" do
    other = new_gate
    in_request { [failing("late") { gate.pass }, JFuture.new { other.pass }] }
    gate.open
    expect(reports.pop.first).to eq "late"
  end

  it "are reported once, also those that a combinator has passed on or dropped" do
    in_request { kept << JFuture.all(failed("first"), failed("second")) }
    expect(reported.map(&:first)).to contain_exactly("first", "second")
  end

  it "include those of a block's own futures" do
    in_request { kept << JFuture.new { gate.pass || unread(failed("inner")) } }
    gate.open
    expect(reports.pop.first).to eq "inner"
  end

  it "include those of a job's detached futures" do
    HookJob.hook = -> { unread(failing("detached", detached: true) { gate.pass }) }
    in_request { HookJob.perform_now }
    gate.open
    expect(reports.pop.first).to eq "detached"
  end

  it "leave out what it has read, and what a block or a callback goes on to handle" do
    handlers = in_request do
      error_of(failing("read"))
      [JFuture.new { gate.pass || error_of(failed("rescued")) }, JFuture.recover(JFuture.new do
                                                                                   gate.pass || failed("returned")
                                                                                 end) { 1 },
       JFuture.recover(failing("recovered") { gate.pass }) { 1 }]
    end
    gate.open
    await(JFuture.all(handlers))
    in_request { unread(failed("last")) }
    expect(reported.map(&:first)).to eq %w[last]
  end

  it "keep no chain of a job that returns its own next run", :scale do
    tick = ->(left) { JFuture.new { left.zero? ? gate.pass(:last) : tick.call(left - 1) } }
    before = heap_bytes
    first, = in_request { [tick.call(100_000)] }
    gate.arrival
    expect((heap_bytes - before) / 100_000).to be < 100
    expect(gate.open && await(first)).to eq :last
  end

  it "are left to a strict test" do
    require "j_future/testing"
    expect { JFuture::Testing.strict! { in_request { unread(failed("strict")) } } }.to raise_error(error)
    expect(reported).to eq []
  end
end
