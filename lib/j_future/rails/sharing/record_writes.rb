# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # A write may have to lend its record while its statement waits for a row. This keeps that from losing anything.
    module RecordWrites
      # Is prepended to ActiveRecord::Base. Rails clears an increment's change after its statement, so that whoever
      # borrows the record in between would add it again. It is cleared before.
      module Increments
        def increment!(attribute, *, **)
          Native.notes[:increment] = -> { send(:"clear_#{attribute}_change") } if Native.sharing?
          super
        ensure
          Native.notes.delete(:increment)
        end
      end

      # Is prepended to the manager of a connection's transactions.
      module Savepoints
        def within_new_transaction(...)
          Native.sharing? && open_transactions.positive? ? Native.between_writes { super } : super
        end
      end

      class << self
        def install
          adapters = ::ActiveRecord::ConnectionAdapters
          persistence = ::ActiveRecord::Persistence
          Internals.lock(work: { persistence => %i[_update_record] }) { |*call| save_late_changes(*call) }
          Internals.lock(work: { persistence => %i[_create_record] }) { |record, _| refuse_insert(record) }
          Internals.hook(:lend_during_calls, adapters::AbstractAdapter => %i[with_raw_connection],
                                             adapters::ConnectionPool => %i[checkout])
          Internals.hook(:before_calls, ::ActiveRecord::CounterCache::ClassMethods => %i[update_counters]) do
            Native.notes.delete(:increment)&.call
          end
          Internals.override(adapters::TransactionManager, Savepoints)
          ::ActiveRecord::Base.prepend(Increments)
        end

        private

        # Rails is about to mark all of the record's changes as saved, so this saves those that have come meanwhile.
        def save_late_changes(record, names)
          late = record.send(:attributes_for_update, names.to_a | record.changed_attribute_names_to_save)
          record.send(:_update_row, late) if late.any?
        end

        def refuse_insert(record)
          raise DeadlockError, "A new #{record.class} had to wait in the middle of its insert, for other code that " \
                               "has used it meanwhile. Save it before you share it."
        end
      end
    end
  end
end
