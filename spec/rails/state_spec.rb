# frozen_string_literal: true

require_relative "rails_helper"
require "j_future/testing"

RSpec.describe "what Rails keeps on a thread" do
  marker = Class.new { def report(error, **) = error.instance_variable_set(:@seen, true) }.new

  before(:context) do
    Rails.error.subscribe(marker)
    Person.create!(id: 101, name: "bob").pets.create!(name: "rex")
    Pet.create!(name: "stray")
  end

  after(:context) { [Pet.all, Person.where(id: 101)].each(&:delete_all) && database_pool.release_connection }

  after(:context) { Rails.error.unsubscribe(marker) }

  def base = ActiveRecord::Base
  def error_context = ActiveSupport::ExecutionContext.to_h
  def reported_user = error_context[:user]
  def isolation_level = Pet.transaction { Pet.connection.current_transaction.isolation_level }
  def serializable_pool(&block) = Pet.with_pool_transaction_isolation_level(:serializable, &block)

  # Blocks report at the same time, so they share one subscriber, which marks what it gets.
  def reported?
    error = IOError.new
    Rails.error.report(error, handled: true)
    error.instance_variable_defined?(:@seen)
  end

  def with_week_start(day)
    Date.beginning_of_week = day
    yield
  ensure
    Date.beginning_of_week = :monday
  end

  def with_event_context
    Rails.event.set_context(request: 1)
    yield
  ensure
    Rails.event.clear_context
  end

  def with_account(value)
    before = Settings.account
    Settings.account = value
    yield
  ensure
    Settings.account = before
  end

  # A line that is logged under several tags leaves their text cached.
  def with_logged_tags(&block) = Rails.logger.tagged("a", "b") { logged_line && block.call }
  def logged_line = Rails.logger.formatter.call("WARN", Time.now, nil, "m")

  def cached?
    name = SecureRandom.hex
    own_queries_during { 2.times { Pet.where(name: name).count } }.any? { |query| query[:cached] }
  end

  let!(:backend) { Module.new }
  let!(:deprecator) do
    ActiveSupport::Deprecation.new.tap do |made|
      made.behavior = :silence
      made.disallowed_warnings = :all
    end
  end

  def warning
    deprecator.warn("old") ? :allowed : :silenced
  rescue ActiveSupport::DeprecationException
    :disallowed
  end

  def with_handler
    base.connection_handler = @handler ||= ActiveRecord::ConnectionAdapters::ConnectionHandler.new
    yield
  ensure
    base.connection_handler = nil
  end

  def with_comment
    ActiveRecord::QueryLogs.cached_comment = "/*spec*/"
    yield
  ensure
    ActiveRecord::QueryLogs.clear_cache
  end

  def fragments = ActionView::Helpers::CacheHelper::CachingRegistry

  # How a piece of state is set around a block, and how it is seen.
  states = {
    "scoping" => [->(&block) { Pet.where(name: "rex").scoping(&block) }, -> { Pet.count }],
    "a scope for all queries" => [->(&block) { Pet.where(name: "rex").scoping(all_queries: true, &block) },
                                  -> { Pet.global_current_scope&.to_sql }],
    "no_touching" => [->(&block) { Pet.no_touching(&block) }, -> { Pet.new.no_touching? }],
    "suppress" => [->(&block) { Pet.suppress(&block) }, -> { Pet.new(name: "invalid").save }],
    "uncached" => [->(&block) { Pet.uncached(&block) }, -> { cached? }],
    "a role" => [->(&block) { base.connected_to(role: :reading, &block) }, -> { Person.first.name }],
    "a shard" => [->(&block) { base.connected_to(shard: :archive, &block) }, -> { Person.first.name }],
    "the ban on writes" => [->(&block) { base.while_preventing_writes(&block) }, -> { base.current_preventing_writes }],
    "the shard lock" => [->(&block) { base.prohibit_shard_swapping(&block) },
                         -> { base.shard_swapping_prohibited? || false }],
    "the connection handler" => [->(&block) { with_handler(&block) }, -> { base.connection_handler }],
    "the cached query comment" => [->(&block) { with_comment(&block) }, -> { ActiveRecord::QueryLogs.cached_comment }],
    "the encryption context" => [->(&block) { ActiveRecord::Encryption.without_encryption(&block) },
                                 -> { Pet.type_for_attribute(:secret).serialize("plain") == "plain" }],
    "the time zone" => [->(&block) { Time.use_zone("Tokyo", &block) }, -> { Time.zone.name }],
    "the start of the week" => [->(&block) { with_week_start(:sunday, &block) }, -> { Date.beginning_of_week }],
    "a thread_mattr" => [->(&block) { with_account(:acme, &block) }, -> { Settings.account }],
    "several log tags" => [->(&block) { with_logged_tags(&block) }, -> { logged_line }],
    "a silenced logger" => [->(&block) { Rails.logger.silence(&block) }, -> { Rails.logger.warn? }],
    "the error context" => [->(&block) { Rails.error.set_context(user: 1, &block) }, -> { reported_user }],
    "a disabled subscriber" => [->(&block) { Rails.error.disable(marker, &block) }, -> { reported? }],
    "a silenced deprecator" => [->(&block) { deprecator.silence(&block) }, -> { warning }],
    "an allowed deprecation" => [->(&block) { deprecator.allow(&block) }, -> { warning }],
    "the XML backend" => [->(&block) { ActiveSupport::XmlMini.with_backend(backend, &block) },
                          -> { ActiveSupport::XmlMini.backend }],
    "a fragment's caching" => [->(&block) { fragments.track_caching(&block) }, -> { fragments.caching? }]
  }
  if Rails.gem_version >= Gem::Version.new("8.1")
    states.update(
      "the event context" => [->(&block) { with_event_context(&block) }, -> { Rails.event.context }],
      "event tags" => [->(&block) { Rails.event.tagged(:a, &block) }, -> { ActiveSupport::TagStack.tags }],
      "an isolation level" => [->(&block) { ActiveRecord.with_transaction_isolation_level(:serializable, &block) },
                               -> { isolation_level }],
      "a pool's isolation level" => [->(&block) { serializable_pool(&block) }, -> { isolation_level }]
    )
  end

  states.each do |name, (setting, seeing)|
    describe name do
      define_method(:set, &setting)
      define_method(:see, &seeing)

      # A box, because connected_to looks at what its block returns.
      def within = set { [yield] }.first

      around { |example| in_request { example.run } }

      it "reaches a block that starts after its end, and a callback, but not the worker's next block" do
        pool = new_pool(1)
        on(pool) { gate.pass }
        inside = within { [on(pool) { see }, settled(1).on_complete(executor: pool) { see }] }
        outside = on(pool) { see }
        gate.open
        expect(within { see }).not_to eq see
        expect(await(JFuture.all(*inside, outside))).to eq [within { see }, within { see }, see]
      end

      it "is not taken from the reader, on a full pool" do
        pool = new_pool(1)
        nested = on(pool) do
          early = on(pool) { see }
          within { await(early) }
        end
        expect(await(nested)).to eq see
      end

      # A guest shares its host's connection, and so that connection's query cache.
      it "is not taken from the reader, in inline mode", unless: name == "uncached" do
        lazy = JFuture::Testing.inline! { JFuture.new(lazy: true) { see } }
        expect(within { [await(lazy), see] }).to eq [see, within { see }]
      end
    end
  end

  it "is each run's own, where one block runs many times" do
    seen = Pet.where(name: "rex").scoping do
      Current.user = "creator"
      JFuture.map(1..3, executor: new_pool(1)) do
        [Pet.count, Current.user].tap { Pet.current_scope = Current.user = nil }
      end
    end
    expect([await(seen), Current.user]).to eq [[[1, "creator"]] * 3, "creator"]
  end

  it "gives a block the tags of a line that was logged, and keeps those that it adds from its creator" do
    seen = with_logged_tags do
      [await(JFuture.new { [logged_line, Rails.logger.push_tags("c") && logged_line] }), logged_line]
    end
    expect(seen).to eq [["[a] [b] m\n", "[a] [b] [c] m\n"], "[a] [b] m\n"]
  end

  it "gives a job's block the job's tags" do
    lines = nil
    hook = -> { lines = [logged_line, await(JFuture.new { logged_line })] }
    Class.new(ActiveJob::Base) { define_method(:perform) { hook.call } }.then { |job| stub_const("TaggedJob", job) }
    TaggedJob.perform_now
    expect(lines).to match [start_with("[ActiveJob] [TaggedJob] ["), lines.first]
  end

  it "keeps a key of the error context whose value is nil" do
    in_request do
      Rails.error.set_context(user: nil)
      expect(await(JFuture.new { error_context })).to eq(user: nil)
    end
  end

  it "caches again inside `cache`, inside `uncached`" do
    expect(await(Pet.uncached { Pet.cache { JFuture.new { cached? } } })).to be true
  end

  it "gives a class method its association's scope, as inline mode does" do
    bob = Person.find(101)
    expect([bob.pets.names, JFuture::Testing.inline! { bob.pets.names }, Pet.names.sort])
      .to eq [%w[rex], %w[rex], %w[rex stray]]
  end

  it "lets connected_to return a future at once, whose relation is loaded in that role" do
    people = base.connected_to(role: :reading) { JFuture.new { gate.pass(Person.all) } }
    expect(people.is_done?).to be false
    gate.open
    expect(people.map(&:name)).to eq %w[replica]
  end

  it "has connected_to load that relation if blocks do not" do
    people = with_setting(:load_relations, false) { base.connected_to(role: :reading) { JFuture.new { Person.all } } }
    expect(people.map(&:name)).to eq %w[replica]
  end

  describe "of a reader on a full pool" do
    let(:pool) { new_pool(1) }

    it "is not a nested future's scope" do
      expect(await(on(pool) { Pet.where(name: "rex").new(age: on(pool) { Pet.count }).age })).to eq 2
    end

    it "is not a nested future's query cache" do
      seen = on(pool) do
        before = Pet.where(name: "new").count
        Thread.new { in_request { Pet.create!(name: "new") } }.join
        [before, await(on(pool) { Pet.where(name: "new").count })]
      end
      expect([await(seen), Pet.delete_by(name: "new")]).to eq [[0, 1], 1]
    end

    def insert_read_in_rollback(executor)
      on(executor) do
        early = JFuture.recover(on(executor) { Pet.create!(name: "kept").name }, &:class)
        Pet.transaction { Pet.count && await(early) && raise(ActiveRecord::Rollback) }
        early
      end
    end

    it "is not a nested future's transaction" do
      expect([await(insert_read_in_rollback(pool)), Pet.delete_by(name: "kept")]).to eq ["kept", 1]
    end

    it "is not a nested future's transaction on a foreign executor" do
      executor = own(java.util.concurrent.Executors.new_fixed_thread_pool(1))
      expect([await(insert_read_in_rollback(executor)), Pet.delete_by(name: "kept")]).to eq ["kept", 1]
    end

    it "does not get a nested or an inline future's error context" do
      change = proc { Rails.error.set_context(inner: true, outer: false) }
      seen = on(pool) do
        Rails.error.set_context(outer: true)
        await(JFuture.all(on(pool, &change), JFuture::Testing.inline! { JFuture.new(&change) }))
        error_context
      end
      expect(await(seen)).to eq(outer: true)
    end

    it "lets futures nest 300 deep" do
      nest = ->(depth) { depth.zero? ? Pet.count : JFuture.all(on(pool) { nest.call(depth - 1) }).first }
      expect(nest.call(300)).to eq 2
    end
  end
end
