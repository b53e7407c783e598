# frozen_string_literal: true

require_relative "../rails/connections"

# Active Record ties a connection, and so a transaction, to its thread. It does so with or without Rails.
class JFuture < BasicObject
  # This file is loaded when Arel is. Old versions of Arel are a gem of their own, so Active Support may be absent.
  if defined?(::ActiveSupport.on_load)
    ::ActiveSupport.on_load(:active_record, yield: true) { Connections.loaded! }
    Native.watch_transactions { Connections.in_transaction? }
  end
end
