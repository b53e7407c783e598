# frozen_string_literal: true

RSpec.describe "a block's session in Sequel", :process do
  include_context "with another library"

  # Runs the code with futures and without, and returns the lines that both print.
  def both_ways(code)
    plain, wrapped = ["def f(**) = yield", "def f(...) = JFuture.new(...)"].map do |function|
      printed(%w[j_future sequel], "#{database}\n#{function}\n#{code}\nDB.disconnect")
    end
    expect(wrapped).to eq plain
    wrapped
  end

  def with_futures(code) = printed(%w[j_future sequel], "#{database}\n#{code}\nDB.disconnect")

  describe "on PostgreSQL" do
    let(:database) { <<~RUBY }
      require "postgresql.jar"
      require "uri"
      url = URI(ENV.fetch("J_FUTURE_DATABASE_URL"))
      DB = Sequel.connect("jdbc:postgresql://\#{url.host}:\#{url.port}\#{url.path}_demo", driver: org.postgresql.Driver,
                          user: url.user, password: url.password, **#{options})
      def tenant = DB.get(Sequel.function(:current_setting, "app.tenant", true)).to_s
      def backend = DB.get(Sequel.function(:pg_backend_pid))
      def tenants_of_idle = [].tap { |all| DB.pool.all_connections { |one| all << tenant_on(one) } }.uniq
      def tenant_on(connection)
        rows = connection.create_statement.execute_query("SELECT current_setting('app.tenant', true)")
        rows.next && rows.get_string(1).to_s
      end
    RUBY
    let(:options) { "{}" }

    it "has its creator's settings, temporary tables and callbacks" do
      expect(both_ways(<<~RUBY)).to eq %w[acme 7 local raw false rolled_back committed]
        DB.synchronize do
          DB.run "SET app.tenant = 'acme'"
          puts f { f { tenant } }
          DB.run "CREATE TEMP TABLE scratch AS SELECT 7 AS n"
          puts f { DB[:scratch].get(:n) }
          DB.transaction { DB.run("SET LOCAL app.tenant = 'local'") || puts(f { tenant }) }
        end
        DB.synchronize { |raw| raw.create_statement.execute("SET app.tenant = 'raw'") || puts(f { tenant }) }
        DB.transaction { DB.after_commit { puts f { DB.in_transaction? } } }
        DB.transaction(rollback: :always) { f { DB.after_rollback { puts :rolled_back } } }
        DB.transaction { f { DB.after_commit { puts :committed } } }
      RUBY
    end

    it "is not taken for changed by a prepared statement" do
      expect(with_futures(<<~RUBY)).to eq %w[1 2 3 true]
        DB.synchronize do
          query = DB.select(Sequel.cast(:$n, Integer).as(:n))
          named = query.prepare(:single_value, :number)
          p named.call(n: 1), named.call(n: 2), query.call(:single_value, n: 3), run { backend } != backend
        end
      RUBY
    end

    it "serves a creator that waits on a Queue while it reads rows" do
      expect(both_ways(<<~RUBY)).to eq %w[1 2]
        DB.transaction do
          JFuture.await(f { tenant })
          DB["VALUES (1), (2)"].each { |row| puts Queue.new.tap { |done| f { done << DB.get(row[:column1]) } }.pop }
        end
      RUBY
    end

    pools = { "in a plain pool" => "{}", "with shards" => "{ servers: { other: {} } }",
              "after a set-up that is not seen" => "{ after_connect: proc {} }" }
    pools["in a timed queue"] = "{ pool_class: :timed_queue, after_connect: proc {} }" if RUBY_VERSION >= "3.2"

    pools.each do |where, settings|
      context(where) do
        let(:options) { settings }

        it "is repeated on a connection of its own, for two statements at most, and is undone" do
          expect(with_futures(<<~RUBY)).to eq ["[true, \"acme\", true]", '"own"', '[""]']
            require "stringio"
            DB.loggers << (log = Logger.new(text = StringIO.new))
            DB.synchronize do
              DB.run "SET app.tenant = 'acme'"
              own = backend
              seen = run { [backend != own, Array.new(5) { tenant }.last] }
              p [*seen, text.string.lines.grep(/SET SESSION/).size <= 2]
              DB.run "RESET app.tenant"
            end
            p run { DB.run("SET app.tenant = 'own'") || tenant }, tenants_of_idle
          RUBY
        end
      end
    end
  end

  describe "on a database whose settings the gem cannot repeat" do
    shared_examples "a shared session" do
      it "takes turns at its creator's connection, and fails if it is detached" do
        expect(both_ways(<<~RUBY)).to eq [seen, "7"]
          DB.synchronize do
            DB.run #{set.inspect}
            puts JFuture.all(Array.new(10) { f { DB[#{get.inspect}].single_value } }).uniq
            DB.run "CREATE TEMPORARY TABLE scratch AS SELECT 7 AS n"
            f { puts DB[:scratch].get(:n) }
          end
        RUBY
        expect(with_futures(<<~RUBY)).to eq %w[JFuture::ContextError]
          DB.synchronize { DB.run(#{set.inspect}) && nil || (run(detached: true) { DB.get(1) } rescue p $!.class) }
        RUBY
      end

      it "has a connection of its own until then, and leaves nothing on it" do
        expect(with_futures(<<~RUBY)).to eq ["false", seen, "true", "1"]
          DB.create_table!(:kept) { Integer :n }
          DB[:kept].insert(n: 1)
          def connection = DB.synchronize(&:itself)
          def value = DB[#{get.inspect}].single_value
          DB.synchronize { DB[:kept].count && connection.then { |own| p run { connection.equal?(own) } } }
          puts run { DB.run(#{set.inspect}) && nil || value }
          p Array.new(DB.pool.size) { value.to_s }.none?(#{seen.inspect}), DB[:kept].count
        RUBY
      end
    end

    context "such as SQLite" do
      around { |example| Dir.mktmpdir { |directory| (@file = "#{directory}/spec.db") && example.run } }

      let(:database) do
        "require 'sqlite-jdbc.jar'\nDB = Sequel.connect('jdbc:sqlite:#{@file}', driver: org.sqlite.JDBC)"
      end
      let(:set) { "PRAGMA cache_size = 77" }
      let(:get) { "PRAGMA cache_size" }
      let(:seen) { "77" }

      it_behaves_like "a shared session"
    end

    context "such as H2" do
      let(:database) { "require 'h2.jar'\nDB = Sequel.connect('jdbc:h2:mem:#{new_name}', driver: org.h2.Driver)" }
      let(:set) { "SET @tenant = 'acme'" }
      let(:get) { "SELECT @tenant" }
      let(:seen) { "acme" }

      it_behaves_like "a shared session"
    end
  end
end
