# frozen_string_literal: true

require_relative "both_ways"

# A model that records its callbacks, and calls a spec's hooks from them.
class Note < ActiveRecord::Base
  FIRED = Queue.new

  attr_accessor :hooks

  %i[after_save before_commit after_commit after_rollback].each do |callback|
    send(callback) do
      FIRED << "#{callback} #{text}" unless %i[after_save before_commit].include?(callback)
      hooks&.[](callback)&.call
    end
  end

  def self.write(text, **hooks) = create!(text: text, hooks: hooks)
  def self.texts = uncached { order(:text).pluck(:text) }
  def self.fired = Array.new(FIRED.size) { FIRED.pop }.sort
end

# It runs as soon as it is enqueued, which is when the transaction has committed.
class LateJob < ActiveJob::Base
  self.queue_adapter = :inline
  self.enqueue_after_transaction_commit = Rails::VERSION::MAJOR >= 8 || :always

  def perform = Note::FIRED << "job"
end

[{ shard: :default }, { shard: :archive }].each do |place|
  ActiveRecord::Base.connected_to(role: :writing, **place) do
    Note.with_connection { |connection| connection.execute(<<~SQL) }
      SET client_min_messages TO warning;
      DROP TABLE IF EXISTS notes;
      CREATE TABLE notes (id serial PRIMARY KEY, text text UNIQUE, count integer DEFAULT 0)
    SQL
  end
end

RSpec.shared_context "with notes" do
  extend BothWays

  def archived(&block) = ActiveRecord::Base.connected_to(role: :writing, shard: :archive) { [block.call] }.first
  def savepoint(&block) = Note.transaction(requires_new: true, &block)
  def roll_back = raise(ActiveRecord::Rollback)
  def sql(text) = Note.lease_connection.execute(text)
  def ask(text) = Note.uncached { Note.with_connection { |connection| connection.select_value("SELECT #{text}") } }
  def backend = ask("pg_backend_pid()")
  def elsewhere(&block) = quiet_thread { in_request(&block) }.value

  # A block calls this to go on only when its creator can get no further without it.
  def until_stuck(thread, *places)
    places = %w[.Loan .ObjectLocks] if places.empty?
    native = JRuby.reference(thread).native_thread
    wait_until { native.state.to_s == "WAITING" && native.stack_trace.any? { _1.class_name.end_with?(*places) } }
  end

  after do
    release_gates_and_pools
    ActiveRecord::Base.connection_handler.clear_active_connections!(:all)
    finish_blocks
    wait_until { checked_out.zero? }
    Note.delete_all
    archived { Note.delete_all }
    Note.fired
  end
end
