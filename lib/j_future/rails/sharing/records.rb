# frozen_string_literal: true

require_relative "locks"

class JFuture < BasicObject
  # Makes a request and its blocks take turns at changing one record. A read of an attribute does not wait for a save.
  module Internals
    # What a write has to put right if it lends its record while its statement is on the way.
    module RecordWrites
      # Rails is about to mark all of the record's changes as saved, so this saves those that have come meanwhile.
      def self.save_late_changes(record, names)
        late = record.send(:attributes_for_update, names.to_a | record.changed_attribute_names_to_save)
        record.send(:_update_row, late) if late.any?
      end

      def self.refuse_insert(record)
        raise DeadlockError, "A new #{record.class} was being inserted while a block that it waited for used it. " \
                             "Save it before you share it."
      end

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
    end

    expecting("a record that two blocks use may lose changes") do
      model = ::ActiveModel
      base = ::ActiveRecord
      persistence = base::Persistence
      transactions = base::Transactions
      # A record's attributes are cast and stored on first use, so even a read changes their Hash.
      lock(memo: { model::AttributeSet => %i[[] []= fetch_value write_from_user write_from_database write_cast_value
                                             keys key? to_hash map deep_dup initialize_dup],
                   model::LazyAttributeSet => %i[fetch_value keys key? attributes] })
      lock(state: { base::AttributeMethods::Write => %i[write_attribute _write_attribute],
                    base::Store => %i[read_store_attribute write_store_attribute], persistence => %i[increment toggle] })
      lock(memo: { model::Validations => %i[errors] },
           state: { model::Dirty => %i[mutations_from_database mutations_before_last_save changes_applied
                                       clear_changes_information clear_attribute_change attribute_will_change!
                                       restore_attribute!] },
           work: { model::AttributeAssignment => %i[assign_attributes attributes=], base::Validations => %i[valid? validate],
                   base::AutosaveAssociation => %i[reload changed_for_autosave?],
                   base::AttributeMethods::Dirty => %i[_update_record _create_record _touch_row],
                   transactions => %i[before_committed! committed! rolledback!] })
      lock(work: { persistence => %i[_update_record] }) { |*call| RecordWrites.save_late_changes(*call) }
      lock(work: { persistence => %i[_create_record] }) { |record, _| RecordWrites.refuse_insert(record) }
      lock(write: { transactions => %i[with_transaction_returning_status],
                    persistence => %i[update_attribute update_attribute! update_columns toggle! delete],
                    base::Callbacks => %i[increment!], base::TouchLater => %i[touch touch_later before_committed!],
                    base::Locking::Pessimistic => %i[lock!] })
      hook(:lend_during_calls, base::ConnectionAdapters::AbstractAdapter => %i[with_raw_connection])
      hook(:before_calls, base::CounterCache::ClassMethods => %i[update_counters]) { Native.notes.delete(:increment)&.call }
      base::Base.prepend(RecordWrites::Increments)
    end
  end
end
