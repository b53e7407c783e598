# frozen_string_literal: true

require "j_future/testing"
require "timeout"

class Current < ActiveSupport::CurrentAttributes
  attribute :request
end

# Each request compares its state with what it set, in its action and in each of its blocks.
class ChecksController < ActionController::API
  WAYS = %i[side_by_side nested in_transactions deadline read_timeout ruby_timeout cancelled left_running inline
            rolled_back detached].freeze
  CLEAN = "SELECT current_setting('search_path') ~ 'public' AND coalesce(current_setting('app.tenant', true), '') = ''"
  EXPECTED_ERRORS = [JFuture::CancelledError, java.util.concurrent.TimeoutException, Timeout::Error].freeze
  CROSSINGS = Queue.new
  CHECKS, MOST_CONNECTIONS = Array.new(2) { java.util.concurrent.atomic.AtomicLong.new }

  thread_mattr_accessor :marked

  def show
    @id = Integer(params[:id])
    @tenant = params[:tenant]
    @locale = I18n.available_locales[Tenants::NAMES.index(@tenant)]
    Current.request = RequestStore[:request] = ChecksController.marked = Thread.current[:request] = @id
    Apartment::Tenant.switch(@tenant) { I18n.with_locale(@locale) { with_setting { run_way } } }
    head :ok
  end

  def report
    JFuture::ExecutorFactory.shutdown(:default, timeout_millis: 60_000)
    pool = Account.connection_pool
    # The last requests give their connections back after they have answered. The client's timeout bounds this.
    Thread.pass until pool.stat in { busy: 0, connections: ..2 }
    render json: { crossings: Array.new(CROSSINGS.size) { CROSSINGS.pop }.tally, checks: CHECKS.get,
                   most_connections: MOST_CONNECTIONS.get, **pool.stat.slice(:connections, :busy),
                   altered: altered(pool), rows: rows }
  end

  private

  def altered(pool)
    all = Array.new(pool.size) { pool.checkout }
    all.count { |connection| connection.transaction_open? || !connection.uncached { connection.select_value(CLEAN) } }
  ensure
    all.each { |connection| pool.checkin(connection) }
  end

  def rows = Tenants::NAMES.map { |name| Apartment::Tenant.switch(name) { Account.count } }

  # One in three requests uses a function, so that its blocks have to share its connection.
  def with_setting
    @shares = (@id / WAYS.size % 3).zero?
    Account.lease_connection.execute(@shares ? "SELECT enter('#{@tenant}')" : "SET app.tenant = '#{@tenant}'")
    yield
  ensure
    Account.lease_connection.execute("RESET app.tenant")
  end

  def run_way
    check("request")
    begin
      send(WAYS[@id % WAYS.size])
    rescue *EXPECTED_ERRORS
      nil
    end
    check("request")
  end

  def nested = JFuture.await(future { JFuture.await(future { JFuture.await(future) }) })
  def in_transactions = in_transaction { JFuture.await(future { in_transaction { JFuture.await(future) } }) }
  def read_timeout = JFuture.await(future { JFuture.await(future) }, timeout_millis: @id % 5)
  def ruby_timeout = future { JFuture.await(future) }.then { |slow| Timeout.timeout(0.002) { JFuture.await(slow) } }
  def left_running = future { JFuture.await(future) }
  def inline = JFuture::Testing.inline! { JFuture.await(future) }

  def side_by_side
    JFuture.await(JFuture.all(future, future.on_complete { check("callback") }, JFuture.map(1..2) { check("map") }))
  end

  def deadline
    JFuture.await(future(deadline_millis: 1 + (@id % 40), interruptible: true) { JFuture.await(future) && sleep })
  end

  # The two may be queued, queueing for a connection, in a query or asleep by then.
  def cancelled
    doomed = Array.new(2) { future(interruptible: true) { sleep } }
    JFuture.await(doomed.first, timeout_millis: @id % 40)
  ensure
    doomed.each { |one| JFuture.cancel(one) }
  end

  def rolled_back
    Account.transaction do
      JFuture.await(future { Account.insert_all([{ name: @tenant }]) })
      future { Account.transaction(requires_new: true) { Account.insert_all([{ name: @tenant }]) } }
      raise ActiveRecord::Rollback
    end
  end

  def detached
    in_transaction { JFuture.await(future(detached: true)) }
    CROSSINGS << "detached from an unknown session" if @shares
  rescue JFuture::ContextError
    raise unless @shares
  end

  def in_transaction = Account.transaction { check("transaction") && yield }

  # The block ends by spoiling all that it can, for whoever comes next to its thread.
  def future(**options)
    JFuture.new(**options) do
      check("block")
      yield if block_given?
      check("block")
    ensure
      Current.request = RequestStore[:request] = ChecksController.marked = Thread.current[:request] = :spoilt
      Thread.current[:memo] = @id
      I18n.locale = @locale == :en ? :de : :en
      logger.push_tags("spoilt")
    end
  end

  def check(place)
    schema, setting = Account.uncached { Account.pick(:name, Arel.sql("current_setting('app.tenant')")) }
    line = logger.formatter.call("WARN", Time.now, nil, "line")
    { apartment: [Apartment::Tenant.current, @tenant], schema: [schema, @tenant], setting: [setting, @tenant],
      locale: [I18n.locale, @locale],
      current: [Current.request, @id], request_store: [RequestStore[:request], @id],
      key: [Thread.current[:request], @id], memo: [Thread.current[:memo], nil],
      thread_mattr: [ChecksController.marked, @id], log_tags: [line, "[#{@tenant}] [#{@id}] line\n"] }
      .each { |what, (seen, right)| CROSSINGS << "#{what} in #{place}" unless seen == right }
    CHECKS.increment_and_get
    MOST_CONNECTIONS.accumulate_and_get(Account.connection_pool.connections.size) { |*both| both.max }
  end
end
