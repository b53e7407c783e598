# frozen_string_literal: true

require "j_future/testing"

# What must hold for any way to switch tenants. Prints a line for each finding.
class TenantChecks
  # +switch+ takes a tenant and a block, and +see+ answers with the tenant as each means of asking gives it.
  def initialize(switch:, see:)
    @switch = switch
    @see = -> { see.call.uniq.join("/") }
  end

  def run
    JFuture::ExecutorFactory.create(max_pool_size: 1)
    %i[on_pool after_its_request without_tenant without_sql in_transaction on_other_tenants_thread].each do |check|
      puts "#{check}: #{send(check).join(" ")}"
    end
  end

  private

  def request(tenant = nil, &block)
    Thread.new { Rails.application.executor.wrap { tenant ? @switch.call(tenant, &block) : block.call } }.value
  end

  def future(**options) = JFuture.new(**options) { @see.call }

  def on_pool
    %w[acme globex].map { |name| request(name) { JFuture.await(JFuture.new { JFuture.await(future) && @see.call }) } }
  end

  def after_its_request
    late, = request("acme") { [future(lazy: true)] }
    request("globex") { [JFuture.await(late), @see.call] }
  end

  def without_tenant
    request("acme") { JFuture.await(future) }
    request { [JFuture.await(future)] }
  end

  def in_transaction
    request("acme") do
      Account.transaction do
        seen = Queue.new
        JFuture.new { seen << @see.call }
        [seen.pop, JFuture.await(future), @see.call]
      end
    end
  end

  def without_sql
    worker = nil
    checkouts = Queue.new
    ActiveRecord::ConnectionAdapters::AbstractAdapter.set_callback(:checkout, :after) { checkouts << Thread.current }
    request("acme") { worker = JFuture.await(JFuture.new { Thread.current }) }
    [Array.new(checkouts.size) { checkouts.pop }.count(worker)]
  end

  # Such a block uses the connection that its reader holds, and that reader's query cache.
  def on_other_tenants_thread
    guests = ["acme", nil].map { |name| request(name) { [JFuture::Testing.inline! { future(lazy: true) }] }.first }
    request("globex") do
      Account.lease_connection
      guests.flat_map { |guest| [@see.call, JFuture.await(guest)] } << @see.call
    end
  end
end
