# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/teams"

# Each step adds to one shared record, so the sums are known whatever the order.
RSpec.describe "random programs on one record" do
  include_context "with a team"

  let!(:steps) do
    {
      increment: -> { team.increment!(:wins) },
      lock: -> { team.with_lock { team.update!(wins: team.wins + 1) } },
      member: -> { team.members.create! },
      touch: -> { Member.find(team.members.create!.id).update!(name: "touched") },
      store: -> { team.update!(colour: "red") },
      read: -> { [team.members.map(&:id).min, team.members.size, team.captain, team.attributes, team.changed] }
    }
  end

  def program(random, depth)
    return steps.keys.sample(random: random) if depth.zero? || random.rand < 0.3

    [%i[block awaited transaction savepoint].sample(random: random),
     *Array.new(random.rand(1..3)) { program(random, depth - 1) }]
  end

  def run(part, futures)
    return steps.fetch(part).call if part.is_a?(Symbol)

    kind, *parts = part
    body = proc { parts.each { run(_1, futures) } }
    case kind
    when :block then futures << JFuture.new(&body)
    when :awaited then await(JFuture.new(&body))
    else Team.transaction(requires_new: kind == :savepoint, &body)
    end
  end

  def expect_no_loss(seed)
    random = Random.new(seed)
    parts = Array.new(8) { [:block, program(random, 3)] } + Array.new(2) { program(random, 3) }
    futures = Queue.new
    in_request { parts.each { run(_1, futures) } }
    await(futures.pop) until futures.empty?
    expect([stored.wins, stored.members_count, Member.count]).to eq sums_of(parts.flatten)
  end

  def sums_of(all) = [all.count(:increment) + all.count(:lock), *[3 + all.count(:member) + all.count(:touch)] * 2]

  Integer(ENV.fetch("SHARING_SEEDS", 12)).times do |seed|
    it("lose nothing, with seed #{seed}") { expect_no_loss(seed) }

    next unless (seed % 4).zero?

    it "lose nothing in a transactional test, with seed #{seed}" do
      database_pool.pin_connection!(true)
      expect_no_loss(seed)
    ensure
      database_pool.unpin_connection!
    end
  end
end
