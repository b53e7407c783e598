# frozen_string_literal: true

# An initializer that applications needed for j_future 1.2, and may still have.
module Tenant
  # It describes the thread's connections, so it must stay with the thread while a block runs there.
  CURRENT = java.lang.ThreadLocal.new

  def self.current = CURRENT.get || "public"

  def self.switch(name)
    before = current
    use(name)
    yield
  ensure
    use(before)
  end

  def self.use(name)
    return if name == current

    CURRENT.set(name)
    # The query cache goes by the SQL alone, so it would answer with the last tenant's rows.
    ActiveRecord::Base.clear_query_caches_for_current_thread
    pools = ActiveRecord::Base.connection_handler.connection_pool_list(:all)
    pools.filter_map(&:active_connection?).each { |connection| apply(connection) }
  end

  def self.apply(connection)
    connection.schema_search_path = connection.quote_column_name(current)
    sql = "SELECT set_config('app.tenant', #{connection.quote(current)}, false)"
    connection.uncached { connection.select_value(sql) }
  end
end

ActiveSupport.on_load(:active_record) do
  ActiveRecord::ConnectionAdapters::AbstractAdapter.set_callback(:checkout, :after) { |one| Tenant.apply(one) }
end

JFuture.propagate(:tenant, capture: -> { Tenant.current }) { |name, task| Tenant.switch(name) { task.call } }
