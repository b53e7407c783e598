# frozen_string_literal: true

require_relative "sequel/databases"

class JFuture < BasicObject
  # Gives blocks their creator's transaction and session in Sequel.
  module Internals
    ::Sequel::Database.prepend(SequelDatabases)
    ::Sequel.singleton_class.prepend(SequelHoldings::Current)
    Native.add_database_library(SequelHoldings)
    LibraryWatcher.once_open("Sequel::Dataset") { |dataset| dataset.prepend(SequelDatabases::Rows) }
    LibraryWatcher.once_open("Sequel::ConnectionPool") { |pool| pool.prepend(SequelDriver::Pool) }
  end
end
