# frozen_string_literal: true

RSpec.describe "a stack overflow in blocks that run on their creator" do
  let!(:name) { new_name }

  # Frames of another size beneath the recursion move the overflow to other points of the gem's own code.
  def overflow_at_many_points(lane)
    inside = -> { await(on(lane) { inside.call }) }
    beside = -> { unread(on(lane) { 1 }) && beside.call }
    pad = ->(frames, dive) { frames.zero? ? dive.call : [frames - 1].each { |fewer| pad.call(fewer, dive) } }
    [*0...30].product([inside, beside]).map do |frames, dive|
      pad.call(frames, dive)
    rescue SystemStackError, java.lang.StackOverflowError
      :overflow
    end
  end

  {
    "a pool" => proc { new_pool(1, name: name, queue_size: 0, fallback_policy: :caller_runs) },
    "a throttle" => proc do
      Factory.create_throttled(name: name, on: new_pool(1), limit: 1, queue_size: 0, fallback_policy: :caller_runs)
    end
  }.each do |kind, make|
    it "leaks no slot of #{kind}" do
      lane = instance_exec(&make)
      busy = held(executor: lane)
      expect(overflow_at_many_points(lane)).to all(eq(:overflow))
      gate.open
      await(busy)
      expect([Factory.stats(name).slice(:active, :queued).values, Factory.shutdown(name)]).to eq [[0, 0], true]
    end
  end

  it "leaks no slot of a registered executor that runs them at once" do
    Factory.register(name, java.util.concurrent.Executor.impl { |_, task| task.run })
    expect(overflow_at_many_points(name)).to all(eq(:overflow))
    expect([Factory.stats(name).slice(:active, :queued).values, Factory.shutdown(name)]).to eq [[0, 0], true]
  end
end
