# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # The methods of Active Record's that report to their connection's link, each with the step that it is there.
    module RecordReports
      # The link has to wait for earlier blocks before within_new_transaction, where an error would cost the connection.
      MANAGER = { within_new_transaction: :transaction, begin_transaction: :begin, commit_transaction: :commit,
                  rollback_transaction: :rollback }.freeze
      TRANSACTION = { before_commit_records: :before_commit, commit_records: :committed, rollback_records: :rolled_back,
                      before_commit: :turn, after_commit: :turn, after_rollback: :turn }.freeze
      # These use the socket, or state that the connection keeps for one caller.
      IN_TURN = %i[select_all insert create update delete execute exec_query exec_insert_all internal_exec_query
                   with_raw_connection active? verify! disconnect! clear_cache! query_cache_enabled current_transaction
                   open_transactions add_transaction_record materialize_transactions].freeze
      ADAPTER = { schema_search_path: :session, "schema_search_path=": :session, **IN_TURN.to_h { [_1, :turn] } }.freeze
      NAMES = %w[TRANSACTION SCHEMA].freeze
      HOOKED = ::Set.new

      # Is prepended to each adapter's own class. Some would take the gem's refusals for the database's.
      module Errors
        private

        def translate_exception_class(error, *)
          [CancelledError, ContextError, DeadlockError].any? { |own| own === error } ? error : super
        end
      end

      class << self
        # It raises before it changes anything, if a method is missing.
        def install(adapters)
          steps = { adapters::TransactionManager => MANAGER, adapters::Transaction => TRANSACTION }
          steps.each { |owner, methods| methods.each_key { |name| owner.instance_method(name) } }
          first = adapters::AbstractAdapter.instance_method(:log).parameters.dig(0, 1)
          raise ::NameError, "an adapter's log takes #{first}, and no SQL" unless first == :sql

          hook(adapters::AbstractAdapter, :log, :statement)
          steps.each { |owner, methods| methods.each { |name, step| hook(owner, name, step, "@connection") } }
        end

        # An adapter may define any of these methods anew, so each is hooked where its class finds it.
        def from_adapter(adapter)
          adapter.prepend(Errors)
          ADAPTER.each do |name, step|
            next unless adapter.method_defined?(name) || adapter.private_method_defined?(name)

            hook(adapter.instance_method(name).owner, name, step)
          end
        end

        private

        def hook(owner, name, step, holder = nil)
          return unless HOOKED.add?([owner, name])

          Native.report_to_link(owner, name, step, holder, *NAMES) { |connection| RecordDriver.link(connection) }
        end
      end
    end
  end
end
