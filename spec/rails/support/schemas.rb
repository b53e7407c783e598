# frozen_string_literal: true

require_relative "notes"

# Two tenants, who have a schema each, and rows of one table under row-level security.
Note.with_connection do |connection|
  %w[acme globex].each { |name| connection.execute(<<~SQL) }
    DROP SCHEMA IF EXISTS #{name} CASCADE;
    CREATE SCHEMA #{name};
    CREATE TABLE #{name}.people AS SELECT 1 AS id, '#{name}'::text AS name
  SQL
  connection.execute(<<~SQL)
    DO $$ BEGIN CREATE ROLE tenant; EXCEPTION WHEN duplicate_object THEN NULL; END $$;
    DROP TABLE IF EXISTS secrets;
    CREATE TABLE secrets AS SELECT unnest(ARRAY['acme', 'globex']) AS owner;
    ALTER TABLE secrets ENABLE ROW LEVEL SECURITY;
    CREATE POLICY own ON secrets USING (owner = current_setting('app.tenant', true));
    GRANT SELECT ON secrets TO tenant;
    CREATE OR REPLACE FUNCTION public.enter(name text) RETURNS text LANGUAGE sql
      AS $$ SELECT set_config('app.tenant', name, false) $$
  SQL
end
Note.connection_pool.disconnect!
Person.first
Note.first

RSpec.shared_context "with schemas" do
  include_context "with notes"

  def setting(name = "app.tenant") = ask("coalesce(current_setting('#{name}', true), '')")
  def person = Person.uncached { Person.pick(:name) }

  def session_of(connection) = connection.uncached { connection.select_rows(<<~SQL) }.first
    SELECT current_setting('search_path'), current_user::text, coalesce(current_setting('app.tenant', true), ''),
           current_setting('statement_timeout'), current_setting('intervalstyle'), current_setting('timezone'),
           current_setting('application_name'), to_regclass('pg_temp.scratch')::text,
           (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid())
  SQL

  # The sessions of all connections but the example's own.
  def other_sessions
    taken = Array.new(database_pool.size - checked_out) { database_pool.checkout }
    taken.map { |connection| [connection.schema_search_path, *session_of(connection)] }.uniq
  ensure
    taken&.each { |connection| database_pool.checkin(connection) }
  end

  let!(:clean) { other_sessions.first(1) }

  before { Note.lease_connection }

  # The example's own connection is altered, with or without futures, so it must not go back to the pool.
  after do
    finish_blocks
    sessions = other_sessions
    database_pool.disconnect! unless sessions == clean
    expect(sessions).to eq clean
  ensure
    database_pool.active_connection?&.throw_away!
  end
end
