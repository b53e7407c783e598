# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/schemas"

RSpec.describe "a block's database session" do
  include_context "with schemas"

  def path = Note.lease_connection.schema_search_path
  def use_path(schemas) = Note.lease_connection.schema_search_path = schemas
  def raw(text) = Note.lease_connection.raw_connection.then { _1.try(:query, text) || _1.execute(text) }
  def acme = sql("SET app.tenant = 'acme'")
  def user = ask("current_user::text")

  # Each has a way to change the session, a way to see that, and the right answer.
  known = {
    "schema_search_path=" => [-> { use_path("acme") }, -> { person }, "acme"],
    "the path that its connection remembers" => [-> { use_path("acme") }, -> { path }, "acme"],
    "SET in another spelling" =>
      [-> { sql("/* a */ sEt\n SESSION \"search_path\"='acme' ; -- b") }, -> { person }, "acme"],
    "SET SCHEMA" => [-> { sql("SET SCHEMA 'globex'") }, -> { person }, "globex"],
    "SET among other statements" => [-> { sql("SELECT ';'; SET search_path = acme; SELECT 2") }, -> { person }, "acme"],
    "SET ROLE" => [-> { sql("SET ROLE tenant") }, -> { user }, "tenant"],
    "a setting that the role may not change" =>
      [-> { sql("SET log_lock_waits = on; SET ROLE tenant") }, -> { setting("log_lock_waits") }, "on"],
    "SET TIME ZONE" => [-> { sql("SET TIME ZONE 'Asia/Tokyo'") }, -> { setting("timezone") }, "Asia/Tokyo"],
    "RESET of what Rails has set" => [-> { sql("RESET intervalstyle") }, -> { setting("intervalstyle") }, "postgres"],
    "a statement timeout" => [-> { sql("SET statement_timeout = '90s'") }, -> { setting("statement_timeout") }, "90s"],
    "set_config" => [-> { ask("set_config('app.tenant', 'it''s; $$ é \\', false)") }, -> { setting }, "it's; $$ é \\"],
    "row-level security" => [-> { sql("SET ROLE tenant") && ask("set_config('app.tenant', 'acme', false)") },
                             -> { ask("string_agg(owner, ',') FROM secrets") }, "acme"],
    "a SET that was rolled back" =>
      [-> { acme && Note.transaction { sql("SET app.tenant = 'x'") && roll_back } }, -> { setting }, "acme"],
    "a SET LOCAL whose transaction is over" =>
      [-> { acme && Note.transaction { sql("SET LOCAL app.tenant = 'x'") } }, -> { setting }, "acme"],
    "a SET that has failed" =>
      [-> { acme && suppress(StandardError) { sql("SET app.tenant = 'x'; SELECT 1 / 0") } }, -> { setting }, "acme"]
  }
  unknown = {
    "a setting made inside a function" => [-> { sql("SELECT enter('acme')") }, -> { setting }, "acme"],
    "one made in a query of Arel's" => [-> { Person.pick(Arel.sql("enter(name)")) }, -> { setting }, "primary"],
    "a set_config of a computed value" =>
      [-> { sql("SELECT set_config('app.tenant', lower('ACME'), false)") }, -> { setting }, "acme"],
    "a DO block" => [-> { sql("DO $$ BEGIN PERFORM enter('acme'); END $$") }, -> { setting }, "acme"],
    "SET SESSION AUTHORIZATION" => [-> { sql("SET SESSION AUTHORIZATION tenant") }, -> { user }, "tenant"],
    "what the driver's own connection was told" => [-> { raw("SET app.tenant = 'a'") }, -> { setting }, "a"],
    "a temporary table" => [-> { sql("CREATE TEMP TABLE scratch AS SELECT 7 AS n") }, -> { ask("n FROM scratch") }, 7],
    "an advisory lock" => [-> { ask("pg_try_advisory_lock(7)") }, -> { ask("pg_try_advisory_lock(7)") }, true]
  }

  both_ways do
    known.merge(unknown).each do |what, (set, get, value)|
      it "has #{what}, as do its own blocks" do
        instance_exec(&set)
        expect(await(JFuture.all(f { instance_exec(&get) }, f { f { instance_exec(&get) } }))).to eq [value, value]
      end
    end

    it "has a SET LOCAL" do
      expect(Note.transaction { sql("SET LOCAL app.tenant = 'acme'") && await(f { setting }) }).to eq "acme"
    end

    it "keeps what the block sets, through all its queries" do
      set = ->(connection) { connection.execute("SET search_path = acme") }
      expect(await(f { Note.with_connection(&set) && person && person })).to eq "acme"
    end

    def switching_tenants
      names = %w[acme globex] * 5
      seen = each_of(names) do |name|
        sql("SET search_path = #{name}") && [person, person].tap { sql("RESET search_path") }
      end
      expect([Array.new(10) { person }, await(seen)]).to eq [["primary"] * 10, names.map { [_1, _1] }]
    end

    it("is each item's own, side by side") { switching_tenants }
    it("is each item's own in a transaction") { Note.transaction { switching_tenants } }
    it("is each item's own on a shared session") { sql("SELECT enter('x')") && switching_tenants }
  end

  known.each do |what, (set, get, value)|
    it "is repeated on a connection of its own after #{what}, so that queries overlap" do
      instance_exec(&set)
      expect(await(JFuture.new { [instance_exec(&get), backend] })).to match [value, satisfy { _1 != backend }]
    end
  end

  describe "is as it was when the future was made" do
    it "after a later SET" do
      futures = %w[acme globex].map { |name| use_path(name) && JFuture.new { gate.pass.then { person } } }
      sql("RESET search_path") && gate.open
      expect(await(JFuture.all(futures))).to eq %w[acme globex]
    end

    it "after a later SET LOCAL in its transaction" do
      seen = Note.transaction do
        sql("SET LOCAL app.tenant = 'acme'")
        early = JFuture.new { gate.pass.then { setting } }
        sql("SET LOCAL app.tenant = 'globex'") && gate.open
        [await(early), setting]
      end
      expect([*seen, setting]).to eq ["acme", "globex", ""]
    end

    ["SELECT enter('globex')", "SET app.tenant = 'globex'"].each do |change|
      it "after #{change} on a shared session, which waits for it" do
        creator = Thread.current
        sql("SELECT enter('acme')")
        early = JFuture.new { until_stuck(creator) || setting }
        sql(change)
        expect([await(early), setting]).to eq %w[acme globex]
      end
    end

    it "or else the block fails, if it is lazy and the change is not known" do
      sql("SELECT enter('acme')")
      lazy = JFuture.new(lazy: true) { setting }
      sql("SELECT enter('globex')")
      expect(error_of(lazy)).to be_a(JFuture::ContextError).and have_attributes(message: /enter/)
    end

    it "after its request has ended, which does not wait for it" do
      late, = elsewhere do
        sql("CREATE TEMP TABLE scratch AS SELECT 7 AS n")
        [JFuture.new { gate.pass.then { ask("n FROM scratch") }.tap { sql("DROP TABLE scratch") } }]
      end
      database_pool.reap
      expect([checked_out, ask("to_regclass('pg_temp.scratch')::text")]).to eq [2, nil]
      gate.open
      expect([await(late), checked_out]).to eq [7, 1]
    end

    it "and gives that connection back without a moment in which a reaper could take it" do
      late, connection = elsewhere do
        sql("CREATE TEMP TABLE scratch AS SELECT 7 AS n")
        [JFuture.new { gate.pass.then { sql("DROP TABLE scratch") } }, Note.lease_connection]
      end
      seen_by_reaper = connection.owner
      gate.open && await(late)
      expect([connection.in_use?, seen_by_reaper.alive?]).to eq [nil, true]
    end

    it "after its connection was lost" do
      sql("SET search_path = acme")
      expect(await(JFuture.new { person && Note.lease_connection.reconnect! && person })).to eq "acme"
    end

    it "on the thread of another tenant, which keeps its own" do
      require "j_future/testing"
      sql("SET search_path = acme")
      guests = [JFuture::Testing.inline! { JFuture.new(lazy: true) { person } }]
      guests += elsewhere { [JFuture::Testing.inline! { JFuture.new(lazy: true) { person } }] }
      sql("SET search_path = globex")
      expect([await(guests[0]), person, await(guests[1]), person]).to eq %w[acme globex primary globex]
    end
  end

  describe "that is detached, periodic or an actor's" do
    it "has its creator's settings, even the local ones" do
      seen = Queue.new
      look = -> { [person, setting] }
      Note.transaction do
        sql("SET search_path = acme; SET LOCAL app.tenant = 'local'; CREATE TEMP TABLE scratch ()")
        job = JFuture.every(interval_millis: 60_000) { seen << look.call }
        expect([await(JFuture.new(detached: true, &look)), await(JFuture::Actor.new(look).call), seen.pop])
          .to eq [%w[acme local]] * 3
        JFuture.cancel(job)
      end
    end

    it "fails at its first statement if they are not known" do
      sql("SELECT enter('acme')")
      expect(await(JFuture.new(detached: true) { :no_sql })).to be :no_sql
      [JFuture.new(detached: true) { person }, JFuture.new(detached: true) { JFuture.new { person } }].each do |future|
        expect(error_of(future)).to be_a(JFuture::ContextError).and have_attributes(message: /`enter`/)
      end
    end
  end

  it "leaves its thread's query cache alone if it runs there, and has the same settings" do
    require "j_future/testing"
    use_path("acme")
    inline = -> { JFuture::Testing.inline! { JFuture.new { Person.count } } }
    queries = Person.cache { queries_during { Person.count && inline.call } }
    expect(queries.map { |query| query[:cached] }).to eq [nil, true]
  end

  it "does not answer with another connection's last inserted id" do
    Note.write("a")
    expect(error_of(JFuture.new { ask("lastval()") })).to be_a JFuture::ContextError
  end

  ["SET ROLE tenant; SET app.tenant = 'x'; SET intervalstyle = sql_standard", "SELECT enter('x'), pg_advisory_lock(1)",
   "CREATE TEMP TABLE scratch ()", "SET SESSION AUTHORIZATION tenant", "BEGIN; SET app.tenant = 'x'"].each do |change|
    it "leaves nothing of #{change} to its creator or a later user" do
      sql("SET search_path = acme, public")
      own = session_of(Note.lease_connection)
      await(JFuture.new { sql(change) })
      finish_blocks
      expect([session_of(Note.lease_connection), other_sessions]).to eq [own, clean]
    end
  end

  it "takes turns with a creator whose connection it has in a variable" do
    connection = Note.lease_connection
    numbers = JFuture.map(1..50) { |n| connection.select_value("SELECT #{n}") }
    expect([Array.new(50) { connection.select_value("SELECT 0") }.sum, numbers.sum]).to eq [0, 1275]
  end

  describe "costs" do
    def statements(&block) = published("sql.active_record") { unread(block.call) && finish_blocks }.map { _1[:sql] }

    before { sql("SET search_path = acme; SET ROLE NONE; SET app.tenant = 'acme'") }

    it "two statements, however many queries the block runs" do
      expect(statements { JFuture.new { 5.times { person } } }.grep_v(/people/)).to match [/\ASET /] * 2
    end

    it "none if it runs no SQL" do
      expect(statements { JFuture.new { Person.transaction { Person.all.to_sql } } }).to be_empty
    end

    it "none without a future" do
      expect(statements { elsewhere { sql("RESET app.tenant") && Note.transaction { person } } }.size).to eq 4
    end
  end

  it "is said once in the development log to be shared, with the statement as text" do
    name = "f#{SecureRandom.hex(4)}"
    sql("CREATE FUNCTION pg_catalog.#{name}() RETURNS int LANGUAGE sql AS 'SELECT 1'")
    sql("SELECT\n#{name}()")
    2.times { await(JFuture.new { 1 }) }
    sql("DROP FUNCTION #{name}")
    expect(TestApplication::LOG.string.lines.grep(/#{name}/))
      .to match [/\Aj_future: Blocks take turns.*"SELECT\\n#{name}\(\)"$/]
  end
end
