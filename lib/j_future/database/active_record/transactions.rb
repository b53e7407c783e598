# frozen_string_literal: true

require_relative "driver"

class JFuture < BasicObject
  module Internals
    # Reports the steps of Active Record's transactions and savepoints to their connection's link.
    module RecordTransactions
      # Is prepended to the transaction manager.
      module Manager
        # The link has to wait for earlier blocks out here. An error further in would cost the connection.
        def within_new_transaction(isolation: nil, joinable: true)
          RecordDriver.link(@connection).transaction { super }
        end

        def begin_transaction(isolation: nil, joinable: true, _lazy: true)
          is_test = !joinable && Connections.shared(@connection.pool).equal?(@connection)
          RecordDriver.link(@connection).begin(is_test) { super }
        end

        # The blocks have to enrol their records before those get their before_commit callbacks.
        def commit_transaction
          link = RecordDriver.link(@connection)
          link.await_blocks
          link.in_turn { super }
        end

        def rollback_transaction(transaction = nil)
          super if RecordDriver.link(@connection).prepare_rollback
        end
      end

      # Is prepended to the transactions. A future that a callback makes is inside if that comes before the commit.
      module Callbacks
        def before_commit_records
          link = RecordDriver.link(@connection)
          link.out_of_turn { super }
          link.prepare_commit
        end

        # A savepoint passes its records and callbacks on to its parent, for which it needs the connection alone.
        def commit_records
          link = RecordDriver.link(@connection)
          return super.tap { link.ended(true) } unless @run_commit_callbacks

          link.ended(true)
          link.out_of_turn { super }
        end

        def rollback_records
          RecordDriver.link(@connection).ended(false)
          super
        end
      end

      def self.take_turns(transaction)
        %i[before_commit after_commit after_rollback].each do |name|
          Native.run_in_turn(transaction, name, false, "@connection")
        end
      end
    end
  end
end
