# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/teams"

RSpec.describe "loading what a request and its blocks share" do
  include_context "with a team"

  it "gives a request all the rows of a collection that a block is loading" do
    request = Thread.current
    once(Member, :after_find) { gate.pass.then { wait_until { held_up?(request) || @read } } }
    loads = loads_of("members") do
      loading = JFuture.new { team.members }
      gate.arrival
      gate.open
      @read = team.members.map(&:name)
      await(loading)
    end
    expect([@read, loads]).to eq [%w[m0 m1 m2], 1]
  end

  {
    "a collection" => [Member, ->(team, _) { team.members.to_a.first }],
    "a has_one" => [Member, ->(team, _) { team.captain }],
    "a belongs_to" => [Team, ->(_, shared) { shared[:member].team }],
    "a relation" => [Member, ->(_, shared) { shared[:relation].to_a.first }],
    "a relation's first" => [Member, ->(_, shared) { shared[:relation].first }],
    "a relation's take" => [Member, ->(_, shared) { shared[:relation].take }]
  }.each do |title, (model, use)|
    it "loads #{title} once" do
      shared = { member: Member.first, relation: Member.order(:id) }
      once(model, :after_find) { midway }
      read = -> { use.call(team, shared) }
      expect(loads_of(model.table_name) { @found = race(read, read) }).to eq 1
      expect(@found.first).to be @found.last
    end
  end

  it "keeps the change that one of two blocks has made to an owner" do
    member = Member.first
    once(Team, :after_find) { midway }
    race(-> { member.team.wins }, -> { member.team.name = "new" })
    member.team.save!
    expect(stored.name).to eq "new"
  end

  it "makes one association object" do
    stop_in(team, :association_instance_set)
    expect(race(*[-> { team.association(:members) }] * 2).uniq(&:__id__).size).to eq 1
  end

  it "keeps a record that is built during a load" do
    stop_in(team.association(:members), :merge_target_lists, at: :end)
    race(-> { team.members.load }, -> { team.members.build(name: "new") })
    expect(team.members.map(&:name)).to eq %w[m0 m1 m2 new]
  end

  it "does not let a preload replace what a block is loading" do
    stop_in(team.association(:members), :target=)
    preload = -> { ActiveRecord::Associations::Preloader.new(records: [team], associations: :members).call }
    _, loaded = race(preload, -> { team.members.to_a.first })
    expect(team.members.first).to be loaded
  end

  it "does not grow a collection under a block that goes through it" do
    team.members.load
    names, = race(-> { team.members.map { |member| midway || member.name } }, -> { team.members.create!(name: "new") })
    expect([names, team.members.size]).to eq [%w[m0 m1 m2], 4]
  end

  it "casts an attribute once, so that a change in place is kept" do
    type = ActiveRecord::Type::Json.new
    stop_in(type, :deserialize)
    model = Class.new(Team) { attribute :settings, type }
    record = model.find(team.id)
    race(-> { record.settings["a"] = 1 }, -> { record.settings })
      .then { |_, settings| expect(settings).to be(record.settings).and eq("a" => 1) }
  end

  it "loads different associations, and runs derived queries, side by side" do
    once(Member, :after_find) { gate.pass }
    loading = JFuture.new { team.members }
    gate.arrival
    others = JFuture.new { [team.captain.name, team.badges.to_a, team.members.where(name: "m1").count, team.name] }
    expect(await(others)).to eq ["m0", [], 1, "old"]
    gate.open
    expect(loading.size).to eq 3
  end

  it "lets another block load after one has failed" do
    once(Member, :after_find) { midway.then { raise IOError } }
    failing = -> { expect { team.members.load }.to raise_error(IOError) }
    expect(race(failing, -> { team.members.size }).last).to eq 3
  end

  it "lets a block that waits for a load be cancelled" do
    once(Member, :after_find) { gate.pass }
    loading = JFuture.new { team.members }
    gate.arrival
    waiter = started { team.members.to_a }
    until_held_up(waiter)
    JFuture.cancel(waiter.future)
    wait_until { !held_up?(waiter.thread) }
    gate.open
    expect([loading.size, team.members.to_a.size]).to eq [3, 3]
  end

  it "leaves nothing in a record that Marshal would dump" do
    alone = Marshal.dump(Team.find(team.id).tap { _1.members.load })
    expect(Marshal.dump(await(JFuture.new { team.tap { _1.members.load } }))).to eq alone
  end
end
