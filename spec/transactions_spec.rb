# frozen_string_literal: true

RSpec.describe "a transaction, without Rails", :process do
  include_context "with another library"

  shared_examples "one that its blocks are inside" do
    it "takes their rows with it when it rolls back, however full the pool is, and leaves a detached one's" do
      expect(printed(order, <<~RUBY)).to eq %w[1 0 1 1]
        #{database}
        rolled_back { insert && p(run { rows }) && JFuture.new { insert } }
        JFuture::ExecutorFactory.create(name: :waits, max_pool_size: 1, queue_size: 0, fallback_policy: :block)
        foreign = java.util.concurrent.Executors.new_single_thread_executor
        [:default, :waits, foreign].each { |on| run(executor: on) { rolled_back { run(executor: on) { insert } } } }
        foreign.shutdown
        p rows
        rolled_back { run(detached: true) { insert } && inline { insert } }
        p rows
        run(deadline_millis: 60_000) { transaction { unread(JFuture.new { insert }) && raise(IOError) } } rescue p rows
      RUBY
    end

    it "commits with their rows, unless one has failed unread" do
      expect(printed(order, <<~RUBY)).to eq %w[4 IOError 4]
        #{database}
        transaction { unread(JFuture.new { unread(JFuture.new { insert }) }) && unread(JFuture.map(1..3) { insert }) }
        p rows
        transaction { insert && unread(JFuture.new { raise IOError }) } rescue p $!.class
        p rows
      RUBY
    end

    it "has savepoints on either side, and a creator that waits on a Queue" do
      expect(printed(order, <<~RUBY)).to eq %w[1 11]
        #{database}
        transaction do
          counts = Queue.new
          JFuture.new { counts << savepoint { insert && rows } }
          p counts.pop
          JFuture.map(1..10) { |n| savepoint { run { insert } && n.odd? && roll_back } }
          10.times { |n| savepoint { unread(JFuture.new { insert }) && n.odd? && roll_back } }
        end
        p rows
      RUBY
    end

    it "lets earlier blocks write before a savepoint that is given as SQL" do
      expect(printed(order, <<~RUBY)).to eq %w[20]
        #{database}
        transaction do
          20.times do
            JFuture.new { insert }
            execute "SAVEPOINT own"
            insert
            execute "ROLLBACK TO SAVEPOINT own"
          end
        end
        p rows
      RUBY
    end

    it "rolls back the savepoint of a cancelled block, which commits nothing" do
      expect(printed(order, <<~RUBY)).to eq %w[1 1]
        #{database}
        def cancelled_halfway(work)
          arrived, go = Array.new(2) { Queue.new }
          block = JFuture.new { send(work) { insert && (arrived << 1) && go.pop } }
          arrived.pop && JFuture.cancel(block) && go
        end
        go = transaction { insert && cancelled_halfway(:savepoint) }
        transaction { (go << 1) && run { rows } }
        p rows
        cancelled_halfway(:transaction) << 1
        p run { rows }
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
      def savepoint(&block) = DB.transaction(savepoint: true, &block)
      def roll_back = raise(Sequel::Rollback)
      def rolled_back = transaction { yield; roll_back }
      def insert = DB[:audits].insert(number: 1) || true
      def rows = DB[:audits].count
      def execute(sql) = DB.run(sql)
    RUBY
    let(:options) { "{}" }

    in_either_order("sequel") { it_behaves_like "one that its blocks are inside" }

    context "with shards" do
      let(:order) { %w[sequel j_future] }
      let(:options) { "{ servers: { other: {} } }" }

      it_behaves_like "one that its blocks are inside"
    end
  end

  describe "of Active Record" do
    let(:database) { <<~RUBY }
      require "database_adapter"
      ActiveRecord::Base.establish_connection(DatabaseAdapter.settings("demo", pool: 10))
      ActiveRecord::Base.connection.create_table(:audits, force: true) { |table| table.integer :number }
      class Audit < ActiveRecord::Base; end
      def transaction(&block) = Audit.transaction(&block)
      def savepoint(&block) = Audit.transaction(requires_new: true, &block)
      def roll_back = raise(ActiveRecord::Rollback)
      def rolled_back = transaction { yield; roll_back }
      def insert = Audit.create!(number: 1)
      def rows = Audit.count
      def execute(sql) = Audit.lease_connection.execute(sql)
    RUBY

    in_either_order("active_record") { it_behaves_like "one that its blocks are inside" }

    it "gives a block its creator's session and its writes, and takes its connection back" do
      expect(printed(%w[j_future active_record], <<~RUBY)).to eq ['"acme"', "1", "[0, 1]", '""']
        #{database}
        def tenant(on = Audit.lease_connection) = on.select_value("SELECT current_setting('app.tenant', true)")
        Audit.lease_connection.execute("SET app.tenant = 'acme'")
        p run { tenant }, Audit.connection_pool.stat[:busy]
        p Audit.cache { transaction { [rows, run { insert } && rows] } }
        p tenant(Audit.connection_pool.checkout)
      RUBY
    end

    it "lets its blocks share a record" do
      expect(printed(%w[j_future active_record], <<~RUBY)).to eq ["[41, 41]"]
        #{database}
        audit = insert
        JFuture.await(JFuture.map(1..40, concurrency: 8) { audit.increment!(:number) })
        p [audit.number, audit.reload.number]
      RUBY
    end

    it "shares a connection that was in use before the gem was required" do
      result = with_runtime { |runtime| runtime.run_scriptlet(<<~RUBY) }
        %w[logger active_record].each { |name| require name }
        #{database}
        Audit.lease_connection.execute("SET app.tenant = 'acme'")
        require "j_future"
        print JFuture.new { Audit.lease_connection.select_value("SHOW app.tenant") }
      RUBY
      expect(result.out).to eq "acme"
    end
  end
end
