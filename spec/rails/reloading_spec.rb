# frozen_string_literal: true

require_relative "rails_helper"

RSpec.describe "code reloading" do
  def reload = Rails.application.reloader.reload!

  def reload_waiting?
    ActiveSupport::Dependencies.interlock.raw_state { |threads| threads.values.any? { |one| one[:purpose] == :unload } }
  end

  it "autoloads inside a block" do
    reload
    expect(get("/hook", {}, "spec.hook" => -> { JFuture.all(Array.new(8) { JFuture.new { LateArrival.name } }).uniq }))
      .to eq '["LateArrival"]'
  end

  it "waits for a request whose future is still queued, behind other work" do
    pool = new_pool(1)
    before = LateArrival
    pool.execute { gate.pass }
    JFuture.new(executor: pool) { :unrelated }
    queued = new_gate.tap(&:open)
    hook = -> { queued.pass([JFuture.new(executor: pool) { LateArrival.equal?(before) }]) }
    request = Thread.new { get("/hook", {}, "spec.hook" => hook) }
    queued.arrival
    reloader = Thread.new { reload }
    wait_until { reload_waiting? }
    gate.open
    expect([request.value, reloader.join && LateArrival.equal?(before)]).to eq ["[true]", false]
  end

  it "waits for a running block" do
    running = JFuture.new { [LateArrival, gate.pass, LateArrival].compact.uniq.size }
    gate.arrival
    reloader = Thread.new { reload }
    wait_until { reload_waiting? }
    gate.open
    expect(reloader.join && await(running)).to eq 1
  end

  it "is left to the next request by a job that a future runs inline after an edit" do
    edited = false
    allow(Rails.application.reloader).to receive(:check).and_return(-> { edited })
    HookJob.hook = -> { :performed }
    before = LateArrival
    hook = -> { (edited = true) && JFuture.new { ActiveJob::Base.execute(HookJob.new.serialize) } }
    expect([get("/hook", {}, "spec.hook" => hook), LateArrival.equal?(before)]).to eq ['"performed"', true]
    expect(get("/hook", {}, "spec.hook" => -> { LateArrival.equal?(before) })).to eq "false"
  end

  it "gives Current to a block that starts after a reload" do
    Current.user = "ada"
    late = JFuture.new(lazy: true) { [Current.user, Current.instance.instance_of?(Current)] }
    reload
    expect(await(late)).to eq ["ada", true]
  end

  it "lets a to_prepare block wait for a future" do
    results = []
    Rails.application.reloader.to_prepare { results << JFuture.await(JFuture.new { 1 }) if results.empty? }
    reload
    expect(results).to eq [1]
  end
end
