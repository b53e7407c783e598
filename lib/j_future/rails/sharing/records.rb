# frozen_string_literal: true

require_relative "locks"
require_relative "record_writes"

class JFuture < BasicObject
  # Makes a request and its blocks take turns at changing one record. A read of an attribute does not wait for a save.
  module Internals
    # Attributes are cast and stored on first use, so even a read changes their Hash.
    expecting("a record that two blocks read may lose changes") do
      lock(memo: { ::ActiveModel::AttributeSet => %i[[] []= fetch_value write_from_user write_from_database
                                                     write_cast_value keys key? to_hash map deep_dup initialize_dup],
                   ::ActiveModel::LazyAttributeSet => %i[fetch_value keys key? attributes],
                   ::ActiveModel::Validations => %i[errors] })
    end

    expecting("a record that two blocks change may lose changes") do
      base = ::ActiveRecord
      lock(state: { base::AttributeMethods::Write => %i[write_attribute _write_attribute],
                    base::Store => %i[read_store_attribute write_store_attribute],
                    base::Persistence => %i[increment toggle],
                    ::ActiveModel::Dirty => %i[mutations_from_database mutations_before_last_save changes_applied
                                               clear_changes_information clear_attribute_change
                                               attribute_will_change! restore_attribute!] },
           work: { ::ActiveModel::AttributeAssignment => %i[assign_attributes attributes=],
                   base::Validations => %i[valid? validate],
                   base::AutosaveAssociation => %i[reload changed_for_autosave?],
                   base::AttributeMethods::Dirty => %i[_update_record _create_record _touch_row],
                   base::Transactions => %i[committed! rolledback!] },
           write: { base::Transactions => %i[with_transaction_returning_status],
                    base::Persistence => %i[update_attribute update_attribute! update_columns toggle! delete],
                    base::Callbacks => %i[increment!],
                    base::TouchLater => %i[touch touch_later before_committed!],
                    base::Locking::Pessimistic => %i[lock! with_lock] })
      RecordWrites.install
    end
  end
end
