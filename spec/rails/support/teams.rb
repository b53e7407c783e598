# frozen_string_literal: true

require_relative "both_ways"
require_relative "races"

# Lets a spec act from inside a model's callbacks.
module Hooked
  HOOKS = Concurrent::Map.new

  def self.included(model)
    %i[after_find before_save after_save after_create after_commit].each do |callback|
      model.send(callback) { HOOKS[[model, callback]]&.call(self) }
    end
  end
end

class Team < ActiveRecord::Base
  include Hooked

  has_many :members, -> { order(:id) }, inverse_of: :team
  has_many :badges, through: :members
  has_one :captain, -> { order(:id) }, class_name: "Member"
  store_accessor :settings, :colour, :size
end

class Member < ActiveRecord::Base
  include Hooked

  belongs_to :team, counter_cache: true, touch: true
  has_many :badges
end

class Badge < ActiveRecord::Base
  belongs_to :member
end

Team.with_connection { |connection| connection.execute(<<~SQL) }
  SET client_min_messages TO warning;
  DROP TABLE IF EXISTS teams, members, badges;
  CREATE TABLE teams (id serial PRIMARY KEY, name text, motto text, wins integer DEFAULT 0,
                      members_count integer DEFAULT 0, settings jsonb DEFAULT '{}', updated_at timestamp(6));
  CREATE TABLE members (id serial PRIMARY KEY, team_id integer REFERENCES teams, name text);
  CREATE TABLE badges (id serial PRIMARY KEY, member_id integer)
SQL

RSpec.shared_context "with a team" do
  extend BothWays
  include Races

  attr_reader :team

  def hook(model, callback, &block) = Hooked::HOOKS[[model, callback]] = block

  def once(model, callback, &block)
    hook(model, callback) { |record| Hooked::HOOKS.delete([model, callback]) && block.call(record) }
  end

  def stored = Team.uncached { Team.find(team.id) }
  def loads_of(table, &block) = queries_during(&block).count { _1[:sql].match?(/\ASELECT "#{table}"\.\*/) }

  def until_blocked_in_database
    sql = "SELECT count(*) FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
    wait_until { Team.uncached { Team.with_connection { _1.select_value(sql) } }.positive? }
  end

  before do
    made = Team.create!(name: "old", motto: "old")
    3.times { |n| made.members.create!(name: "m#{n}") }
    @team = Team.find(made.id)
  end

  after do
    Hooked::HOOKS.clear
    finish_blocks
    wait_until { checked_out.zero? }
    [Badge, Member, Team].each(&:delete_all)
  end
end
