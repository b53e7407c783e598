# frozen_string_literal: true

RSpec.describe "random graphs of futures", :scale do
  first_seed = Integer(ENV.fetch("SEED") { Random.new_seed % (2**32) })

  def throttle(limit, on, **rate)
    executor = Factory.create_throttled(name: new_name, on: on.executor, limit: limit, **rate)
    Occupancy.new(executor, limit || on.limit, on)
  end

  let!(:pools) do
    single, double = [1, 2].map { |size| Occupancy.new(new_pool(size), size) }
    wide = throttle(2, single)
    paced = throttle(nil, double, per_second: 20_000)
    [single, double, wide, throttle(1, double), throttle(1, wide),
     paced, throttle(1, paced), throttle(1, single, per_second: 20_000)]
  end

  def new_actors(on) = on.map { |pool| [JFuture::Actor.new(->(&block) { block.call }, executor: pool.executor), pool] }

  def planned = [NilClass, IOError, JFuture::CancelledError, JFuture::AggregateError]

  def check(graph, seed)
    outcomes = await(JFuture.settled(graph.nodes.map(&:future)), timeout_millis: 30_000)
    graph.nodes.zip(outcomes).each_with_index do |(node, outcome), index|
      complaint = "SEED=#{seed}: node #{index} (#{node.kind}) gave #{outcome.inspect}"
      expect(node.allowed).to include(outcome.value || outcome.state), complaint
      expect(planned).to include(outcome.error.class), complaint
    end
    expect(graph.intrusions).to be_empty, "SEED=#{seed}: a block saw another's Local"
  rescue TimeoutException
    raise "SEED=#{seed} hung"
  end

  it "end as a sequential model says, within each pool's limit (SEED=#{first_seed})" do
    Integer(ENV.fetch("GRAPHS", 300)).times do |offset|
      random = Random.new(first_seed + offset)
      chosen = pools.sample(1 + random.rand(pools.size), random: random)
      graph = RandomGraph.new(random, chosen, new_actors(chosen.take(2)))
      # JRuby unwinds the abandoned Fibers while later blocks run.
      java.lang.System.gc if (offset % 25).zero?
      check(graph, first_seed + offset)
      expect(pools.map { |pool| pool.limit - pool.most }).to all(be >= 0), "SEED=#{first_seed + offset}: over a limit"
    end
  end
end
