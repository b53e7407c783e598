# frozen_string_literal: true

require_relative "../rails/connections"

# Active Record ties a connection, and so a transaction, to its thread. It does so with or without Rails.
class JFuture < BasicObject
  # Arel, whose loading brings this file in, was once a gem of its own.
  if defined?(::ActiveSupport.on_load)
    ::ActiveSupport.on_load(:active_record, yield: true) { Connections.loaded! }
    Native.watch_transactions { Connections.in_transaction? }
  end
end
