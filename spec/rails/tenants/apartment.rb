# frozen_string_literal: true

# A stand-in for Apartment 3, which Debian lacks. Each thread has an adapter, which names the tenant, and a switch
# sets the search_path of the connection that the thread then keeps.
module Apartment
  Adapter = Struct.new(:current)

  def self.default_tenant = nil
  def self.persistent_schemas = []

  module Tenant
    def self.adapter = Thread.current[:apartment_adapter] ||= Adapter.new("public")
    def self.current = adapter.current

    def self.switch(name)
      before = current
      enter(name)
      yield
    ensure
      enter(before)
    end

    def self.enter(name)
      adapter.current = name
      ActiveRecord::Base.lease_connection.tap(&:clear_query_cache).schema_search_path = name.inspect
    end
  end
end
