# frozen_string_literal: true

# An initializer that applications needed for j_future 1.2, and may still have.
module ApartmentFutures
  def self.search_path
    tenant = Thread.current[:apartment_adapter]&.current || Apartment.default_tenant || "public"
    [*tenant, *Apartment.persistent_schemas].map(&:inspect).join(", ")
  end

  # Only a block that runs on a busy thread, as in inline mode, finds connections that are already taken.
  def self.held_connections
    ActiveRecord::Base.connection_handler.connection_pool_list(:all).filter_map(&:active_connection?)
  end

  def self.set(paths)
    paths.each { |connection, path| connection.schema_search_path = path if connection.schema_search_path != path }
    ActiveRecord::Base.clear_query_caches_for_current_thread
  end
end

ActiveSupport.on_load(:active_record) do
  ActiveRecord::ConnectionAdapters::AbstractAdapter.set_callback(:checkout, :after) do |connection|
    connection.schema_search_path = ApartmentFutures.search_path
  end
end

JFuture.propagate(:apartment, capture: -> { Thread.current[:apartment_adapter].dup }) do |adapter, task|
  own_adapter = Thread.current[:apartment_adapter]
  own_paths = ApartmentFutures.held_connections.index_with(&:schema_search_path)
  Thread.current[:apartment_adapter] = adapter.dup
  ApartmentFutures.set(own_paths.transform_values { ApartmentFutures.search_path })
  task.call
ensure
  Thread.current[:apartment_adapter] = own_adapter
  ApartmentFutures.set(own_paths) if own_paths
end
