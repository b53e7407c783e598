# frozen_string_literal: true

RSpec.describe "a transaction, without Rails", :process do
  include_context "with another library"

  shared_examples "one that no other block joins" do
    it "does not take a nested future's row with it when it rolls back, however full the pool is" do
      expect(printed(order, <<~RUBY)).to eq %w[1 2 3]
        #{database}
        def on(executor, &block) = JFuture.await(JFuture.recover(JFuture.new(executor: executor, &block), &:class))
        run { rolled_back { run { insert } } }
        p rows

        JFuture::ExecutorFactory.create(name: :waits, max_pool_size: 1, queue_size: 0, fallback_policy: :block)
        on(:waits) { rolled_back { on(:waits) { insert } } }
        p rows

        foreign = java.util.concurrent.Executors.new_single_thread_executor
        on(foreign) { rolled_back { on(foreign) { insert } } }
        p rows
        foreign.shutdown
      RUBY
    end

    # On JRuby 9.4 a timeout leaves a block as `throw` does, at which a transaction may commit.
    it "is not cut in half by a Timeout.timeout around the read of its future" do
      expect(printed(order, <<~RUBY)).to eq %w[Timeout::Error 2]
        #{database}
        require "timeout"
        nested = Queue.new
        reader = JFuture.new do
          own = java.lang.Thread.current_thread
          timed_out = -> { reader&.is_done? || own.stack_trace.any? { |frame| frame.method_name == "takeBack" } }
          nested << (work = JFuture.new { transaction { insert && (Thread.pass until timed_out.call; insert) } })
          Timeout.timeout(0.3) { JFuture.await(work) }
        end
        p JFuture.recover(reader, &:class)
        JFuture.await(nested.pop)
        p rows
      RUBY
    end
  end

  describe "of Sequel" do
    let(:database) { <<~RUBY }
      require "h2.jar"
      DB = Sequel.connect("jdbc:h2:mem:#{new_name}", driver: org.h2.Driver, **#{options})
      DB.create_table(:audits) { Integer :number }
      def transaction(&block) = DB.transaction(&block)
      def rolled_back = transaction { yield; raise Sequel::Rollback }
      def insert = DB[:audits].insert(number: 1) || true
      def rows = DB[:audits].count
    RUBY
    let(:options) { "{}" }

    in_either_order("sequel") { it_behaves_like "one that no other block joins" }

    context "with shards" do
      let(:order) { %w[sequel j_future] }
      let(:options) { "{ servers: { other: {} } }" }

      it_behaves_like "one that no other block joins"
    end
  end

  describe "of Active Record" do
    let(:database) { <<~RUBY }
      require "database_adapter"
      ActiveRecord::Base.establish_connection(DatabaseAdapter.settings("demo", pool: 10))
      ActiveRecord::Base.connection.create_table(:audits, force: true) { |table| table.integer :number }
      class Audit < ActiveRecord::Base; end
      def transaction(&block) = Audit.transaction(&block)
      def rolled_back = transaction { yield; raise ActiveRecord::Rollback }
      def insert = Audit.create!(number: 1)
      def rows = Audit.count
    RUBY

    in_either_order("active_record") { it_behaves_like "one that no other block joins" }
  end
end
