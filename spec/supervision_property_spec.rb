# frozen_string_literal: true

RSpec.describe "calls that race with crashes, kills, links and stops" do
  first_seed = Integer(ENV.fetch("SEED") { Random.new_seed % (2**32) })

  def outcomes(futures) = await(JFuture.settled(futures), timeout_millis: 30_000)

  # A call that ran has its own outcome, and one that did not has its actor's death.
  def due(call, deaths) = call.runs.get == 1 ? call.error || call.number : deaths[call.actor] || :lost

  def check_calls(brawl, deaths)
    outcomes(brawl.calls.map(&:heard))
    brawl.calls.zip(outcomes(brawl.calls.map(&:future))) do |call, outcome|
      expect([outcome.error || outcome.value, call.runs.get, call.callbacks.get])
        .to match [be(due(call, deaths)), be <= 1, 1]
    end
  end

  # What ran of each sender's calls is the start of what it sent, in order.
  def check_order(brawl)
    brawl.calls.group_by { |call| [call.actor, call.sender] }.each do |(actor, sender), sent|
      ran = brawl.logs[actor].select { |call| call.sender == sender }.map(&:number)
      expect(ran).to eq sent.first(ran.size).map(&:number)
    end
  end

  def check_deaths(brawl, deaths)
    brawl.kills.each { |actor, error| expect(deaths[actor]).to be error }
    brawl.links.reject { |pair| pair.intersect?(brawl.stopped.to_a) }.each do |one, other|
      expect(deaths[one].nil?).to eq deaths[other].nil?
    end
  end

  def check(brawl)
    # Once each mailbox is through, no death is still to come, and so none can meet a stop.
    outcomes(brawl.actors.map { |actor| last_call(actor) })
    deaths = outcomes(brawl.actors.map { |actor| JFuture::Actor.stop(actor) }).map(&:error)
    expect(brawl.faults.to_a).to eq []
    check_calls(brawl, deaths)
    check_order(brawl)
    check_deaths(brawl, deaths)
    deaths.map(&:class)
  end

  def last_call(actor)
    JFuture.recover(actor.itself) { JFuture::Actor.termination(actor) }
  rescue Rejected => e
    e.message.include?("full") ? retry : JFuture::Actor.termination(actor)
  end

  it "settle exactly once, in order, and as their actor's fate says (SEED=#{first_seed})" do
    executors = [new_pool(1), new_pool(3), Factory.create_throttled(name: new_name, limit: 2, on: new_pool(2))]
    fates = Array.new(Integer(ENV.fetch("BRAWLS", 150))) do |offset|
      check(ActorBrawl.new(Random.new(first_seed + offset), executors))
    rescue RSpec::Expectations::ExpectationNotMetError, TimeoutException => e
      raise "SEED=#{first_seed + offset}: #{e.message}"
    end
    expect(fates.flatten.uniq).to contain_exactly(NilClass, ActorBrawl::Crash, ActorBrawl::Kill)
  end
end
