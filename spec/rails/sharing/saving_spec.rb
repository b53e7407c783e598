# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/teams"

RSpec.describe "changing a record that a request and its blocks share" do
  include_context "with a team"

  let!(:saved) { JFuture::Promise.new }

  def columns = stored.slice(:name, :motto).values
  def savepoint(&block) = Team.transaction(requires_new: true, &block)

  { "update!" => ->(team) { team.update!(motto: "b") },
    "an assignment" => ->(team) { team.motto = "b" },
    "update_attribute" => ->(team) { team.update_attribute(:motto, "b") } }.each do |title, change|
    it "keeps #{title} that comes in the middle of a save" do
      stop_in(team, :_update_row, at: :end)
      # The second save goes on only when the first has marked all changes as saved.
      hook(Team, :before_save) { |it| await(saved.future) if it.motto == "b" }
      race(-> { saved.fulfill(team.update!(name: "a")) }, -> { change.call(team) })
      team.save!
      expect(columns).to eq %w[a b]
    end
  end

  it "gives each save its own saved_changes and after_commit" do
    seen = Queue.new
    hook(Team, :after_commit) { seen << (_1.saved_changes.keys - %w[updated_at]) }
    once(Team, :before_save) { midway }
    race(-> { team.update!(name: "a") }, -> { team.update!(motto: "b") })
    expect(Array.new(seen.size) { seen.pop }).to eq [%w[name], %w[motto]]
  end

  it "adds up increments" do
    stop_in(team, :wins_in_database, at: :end)
    race(*[-> { team.increment!(:wins) }] * 2)
    expect([team.wins, stored.wins]).to eq [2, 2]
  end

  it "keeps both keys of a store" do
    stop_in(team, :_update_row, at: :end)
    race(-> { team.update!(colour: "red") }, -> { team.size = 2 })
    team.save!
    expect(stored.settings).to eq("colour" => "red", "size" => 2)
  end

  it "inserts a new record once" do
    fresh = Team.new
    once(Team, :before_save) { stop_in(fresh, :attributes_for_create) }
    race(*[-> { fresh.save! }] * 2)
    expect(Team.count).to eq 2
  end

  it "counts both of two additions to a collection" do
    team.members.load
    once(Member, :after_create) { midway }
    race(*[-> { team.members.create! }] * 2)
    expect([team.members.size, team.members_count, stored.members_count]).to eq [5, 5, 5]
  end

  both_ways do
    it "lets a callback wait for a block that uses the record" do
      once(Team, :after_save) { await(f { team.update!(motto: team.members.size.to_s) }) }
      team.update!(name: "a")
      expect(columns).to eq %w[a 3]
    end

    %i[before_save after_save after_commit].each do |callback|
      it "lets #{callback} wait for that block on a Queue" do
        done = Queue.new
        once(Team, callback) { unread(f { done << team.update!(motto: "b") }) && done.pop }
        team.update!(name: "a")
        expect(columns).to eq %w[a b]
      end
    end

    it "lets a block that a callback reads halt the save" do
      once(Team, :before_save) { await(f { throw :abort }) }
      expect([team.update(name: "a"), columns]).to eq [false, %w[old old]]
    end

    it "keeps the writes of a callback's blocks that nobody waits for" do
      once(Team, :before_save) { each_of(1..8) { team.increment!(:wins) }.then { nil } }
      team.update!(name: "a")
      expect([stored.name, stored.wins, team.wins]).to eq ["a", 8, 8]
    end

    it "runs many blocks' transactions on it, with more threads than connections" do
      await(each_of(1..24) do |n|
        if n.even?
          team.with_lock { team.update!(wins: team.wins + 1) }
        else
          Team.transaction do
            2.times do
              team.members.create!
            end
          end
        end
      end)
      expect([stored.wins, stored.members_count, team.members_count, team.members.size]).to eq [12, 27, 27, 27]
    end

    it "lets its members be saved side by side, which all touch it" do
      21.times { team.members.create! }
      members = team.reload.members.to_a
      commits = Queue.new
      hook(Team, :after_commit) { commits << true }
      await(each_of(members) { |member| member.update!(name: "x") })
      expect([Member.where(name: "x").count, commits.size]).to eq [24, 24]
    end

    it "is shared inside one transaction, with savepoints" do
      team.members.load
      Team.transaction do
        each_of(1..10) { savepoint { team.members.create! && team.increment!(:wins) } }
        10.times { |n| team.members.create! && team.update!(name: n.to_s) }
      end
      expect([stored.name, stored.wins, stored.members_count, team.members.size]).to eq ["9", 10, 23, 23]
    end
  end

  { "a read" => ->(future, _) { JFuture.await(future) },
    "a timed read" => ->(future, _) { JFuture.await(future, timeout_millis: 60_000) },
    "another block" => ->(future, _) { JFuture.await(JFuture.new { JFuture.await(future) }) },
    "a block that returns it" => ->(future, _) { JFuture.await(JFuture.new { future }) },
    "a promise" => ->(_, promise) { JFuture.await(promise.future) } }.each do |title, wait|
    it "lets a callback wait by #{title} for an earlier block that is kept out of the record" do
      promise = JFuture::Promise.new
      earlier = started { gate.pass.then { promise.fulfill(team.motto = "b") } }
      once(Team, :before_save) { gate.open.then { until_held_up(earlier) || wait.call(earlier.future, promise) } }
      team.update!(name: "a")
      expect(columns).to eq %w[a b]
    end
  end

  it "keeps a block out while a callback waits for something else" do
    slow = held
    once(Team, :before_save) { await(slow) }
    first = started { team.update!(name: "a") }
    wait_until { !Hooked::HOOKS.key?([Team, :before_save]) }
    second = started { team.motto = "b" }
    until_held_up(second)
    expect(second.future.is_done?).to be false
    gate.open
    await(JFuture.all(first.future, second.future))
    expect(team.changed).to eq %w[motto]
  end

  it "lends its place in a full pool to the block that the holder waits for" do
    pool = new_pool(1)
    waiter = started(executor: pool) { gate.pass.then { team.update!(motto: "b") } }
    once(Team, :before_save) { gate.open.then { until_held_up(waiter) || await(on(pool) { 1 }) } }
    team.update!(name: "a")
    await(waiter.future)
    expect(columns).to eq %w[a b]
  end

  it "lets two blocks take two records in opposite orders" do
    other = Team.create!
    both_in = java.util.concurrent.CyclicBarrier.new(2)
    hook(Team, :before_save) { |it| both_in.await && ([team, other] - [it]).first.increment(:wins) if it.name_changed? }
    await(JFuture.map([team, other]) { _1.update!(name: "a") })
    Hooked::HOOKS.clear
    expect([team, other].each(&:save!).map { _1.reload.slice(:name, :wins).values }).to eq [["a", 1]] * 2
  end

  it "keeps a block's save out until the transaction that has written the record is over" do
    earlier = started { gate.pass.then { team.update!(motto: "b") } }
    Team.transaction do
      team.update!(name: "first")
      gate.open
      until_held_up(earlier)
      team.update!(name: "a")
    end
    await(earlier.future)
    expect(columns).to eq %w[a b]
  end

  { "a save" => [->(team) { team.update!(motto: "b") }, ["a", "b", 1]],
    "an increment" => [->(team) { team.increment!(:wins) }, ["a", "old", 2]] }.each do |title, (write, expected)|
    it "gets past #{title} that waits for a row which the transaction has locked by a statement" do
      earlier = started { gate.pass.then { write.call(team) } }
      Team.transaction do
        Team.lock.find(team.id)
        gate.open
        until_blocked_in_database
        team.increment!(:wins)
        team.name = "a"
      end
      await(earlier.future)
      team.save!
      expect(stored.slice(:name, :motto, :wins).values).to eq expected
    end
  end

  it "does not open a block's savepoint in the middle of another party's write" do
    Team.transaction do
      earlier = started { gate.pass.then { savepoint { team.increment!(:wins) } } }
      team.with_lock do
        wins = team.wins
        gate.open
        until_held_up(earlier)
        team.update!(wins: wins + 1)
      end
    end
    expect(stored.wins).to eq 2
  end

  it "rolls back on a throw that nothing has read, and raises" do
    once(Team, :after_save) { unread(JFuture.new { throw :warden }) }
    expect { catch(:warden) { team.update!(name: "a") } }.to raise_error(UncaughtThrowError)
    expect(columns).to eq %w[old old]
  end

  it "keeps a block's save out of a waiting transaction in a transactional test, which would roll it back" do
    database_pool.pin_connection!(true)
    earlier = started { gate.pass.then { Team.create!(name: "kept") } }
    Team.transaction do
      team.update!(name: "a")
      await(JFuture.new { gate.open.then { until_held_up(earlier) } })
      raise ActiveRecord::Rollback
    end
    expect(await(earlier.future) && Team.pluck(:name).sort).to eq %w[kept old]
  ensure
    database_pool.unpin_connection!
  end

  it "is free again after a callback has overflowed the stack" do
    hook(Team, :before_save) { team.valid? && team.save! }
    expect { await(JFuture.new { team.update!(name: "a") }) }.to raise_error(SystemStackError)
    Hooked::HOOKS.clear
    expect(team.update!(motto: "b")).to be true
  end
end
