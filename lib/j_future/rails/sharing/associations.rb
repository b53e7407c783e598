# frozen_string_literal: true

require_relative "locks"

class JFuture < BasicObject
  # Has an association or a relation loaded once, and makes its changes take turns. Each has a lock of its own, so
  # different ones load side by side, and a query that is only derived from one does not wait for it.
  module Internals
    module Associations
      # Is prepended to a collection's proxy. An Array must not grow while another thread goes through it.
      module Snapshots
        def records = Native.sharing? ? Native.locked(proxy_association, :work) { super.dup } : super
      end

      # Is prepended to a collection. Rails keeps a flag for the record that it is adding, which another addition in the
      # middle of that one would clear.
      module Additions
        private

        def replace_on_target(...)
          outer = @_was_loaded
          super
        ensure
          @_was_loaded = outer if Native.sharing?
        end
      end

      # Is prepended to ActiveRecord::Base. Once `reload` has its row, it goes through the record's new associations.
      module Reloading
        private

        def _find_record(*) = super.tap { Native.lock_for_rest_of_call(self, :memo) if Native.sharing? }
      end

      # Is prepended to the preloader, which must not replace what another thread has loaded meanwhile.
      module Preloading
        private

        def associate_records_to_owner(owner, records)
          Native.sharing? ? Native.locked(owner.association(reflection.name), :state) { super } : super
        end
      end
    end

    expecting("an association or a relation that two blocks use may lose rows") do
      all = ::ActiveRecord::Associations
      any = all::Association
      one = all::SingularAssociation
      many = all::CollectionAssociation
      changes = { one => %i[writer build], many => %i[build] }
      writes = { any => %i[create create!],
                 many => %i[concat delete destroy delete_all destroy_all replace ids_writer] }
      lock(memo: { all => %i[association association_cached? association_instance_get],
                   any => %i[loaded! stale_target?], many => %i[reader], all::CollectionProxy => %i[reset_scope] },
           state: { any => %i[target=], one => %i[reset], many => %i[reset target= find_from_target?] },
           work: { any => %i[reload load_target find_target], one => %i[reader force_reload_reader],
                   many => %i[load_target add_to_target ids_reader size empty? include?] })
      [changes, writes].each { |methods| lock(work: methods) }
      # A save takes the record's lock and then its associations', so a change takes the two in that order too. A
      # foreign key or a counter makes it a write of the owner's row.
      lock(of: :@owner, work: changes, write: writes)

      relation = ::ActiveRecord::Relation
      lock(memo: { relation => %i[reset cache_key cache_version],
                   ::ActiveRecord::FinderMethods => %i[find_nth find_take] })
      lock(state: { relation => %i[reset] }, work: { relation => %i[load load_async reload records exec_queries] })
      override(all::CollectionProxy, Associations::Snapshots)
      lock(memo: { ::ActiveRecord::Persistence => %i[strict_loaded_associations] })
      override(::ActiveRecord::Base, Associations::Reloading)
      override(many, Associations::Additions)
      override(all::Preloader::Association, Associations::Preloading)
    end
  end
end
