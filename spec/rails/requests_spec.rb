# frozen_string_literal: true

require_relative "rails_helper"

RSpec.describe "futures in a controller" do
  it "shows each of many concurrent requests its own Current, locale, zone, log tags and role" do
    get("/dashboard", user: "warm")
    TestApplication::LOG.string = +""
    requests = Array.new(48) do |n|
      { user: "u#{n}", locale: %w[en de fr][n % 3], zone: %w[Tokyo Berlin Lima Cairo][n % 4],
        role: n % 5 < 2 ? "reading" : "writing" }
    end
    answers = requests.each_slice(6).map do |some|
      Thread.new { some.map { |params| [JSON.parse(get("/dashboard.json", params)), get("/dashboard", params)] } }
    end.flat_map(&:value)

    requests.zip(answers) do |params, (json, html)|
      name = params[:role] == "reading" ? "replica" : "primary"
      seen = [*params.values_at(:user, :locale, :zone), name].join("/")
      expect(json).to eq("people" => [{ "id" => 1, "name" => name }], "count" => 1, "seen" => [seen, seen])
      expect(html).to eq "1:#{name}:#{seen},#{seen}:&lt;b&gt;\n"
    end
    expect(TestApplication::LOG.string.lines(chomp: true).tally)
      .to eq(requests.to_h { |params| ["[#{params[:user]}] from a block for #{params[:user]}", 4] })
  end

  it "leaves nothing on the worker, and runs the resets callbacks there" do
    pool = new_pool(1)
    in_request do
      Current.user = "creator"
      change = JFuture.new(executor: pool) do
        Current.user = "worker"
        I18n.locale = :de
        Time.zone = "Tokyo"
        Rails.logger.push_tags("left")
      end
      await(change)
      expect([Current.user, I18n.locale]).to eq ["creator", :en]
    end
    look = lambda {
      [Current.user, Thread.current[:greeting], I18n.locale, Time.zone.name, Rails.logger.formatter.current_tags]
    }
    expect(pool.submit(java.util.concurrent.Callable.impl { look.call }).get).to eq [nil, nil, :en, "UTC", []]
  end

  it "carries the shard and the write guard" do
    expect(ActiveRecord::Base.connected_to(role: :writing, shard: :archive) do
             [JFuture.new do
                Person.first
              end]
           end.first.name)
      .to eq "archive"
    write, = ActiveRecord::Base.connected_to(role: :writing, prevent_writes: true) { [JFuture.new { Person.create! }] }
    expect(error_of(write)).to be_a ActiveRecord::ReadOnlyError
  end

  it "lets rescue see Active Record's own errors" do
    expect { JFuture.new { Person.find(99) }.name }.to raise_error(ActiveRecord::RecordNotFound)
  end

  describe "a relation" do
    it "is loaded on the worker" do
      queries = queries_during { expect(JFuture.new { Person.all }.map(&:name)).to eq ["primary"] }
      expect(queries).to match [satisfy { |query| query[:thread] != Thread.current }]
    end

    it "is left to the reader with load_relations = false" do
      Rails.configuration.j_future.load_relations = false
      expect(queries_during { JFuture.new { Person.all }.to_a }).to match [include(thread: Thread.current)]
    ensure
      Rails.configuration.j_future.load_relations = true
    end

    it "is loaded inside the application's own hooks" do
      shard = JFuture::Local.new
      JFuture.propagate(:shard, capture: -> { shard.value }) do |name, task|
        name ? ActiveRecord::Base.connected_to(role: :writing, shard: name) { task.call && nil } : task.call
      end
      expect(shard.bind(:archive) { JFuture.new { Person.all } }.map(&:name)).to eq ["archive"]
    end
  end

  it "stores a future's value in Rails.cache" do
    Rails.cache.write("people", JFuture.new { Person.pluck(:name) })
    Rails.cache.fetch("person") { JFuture.new { Person.first } }
    people, person = Rails.cache.read_multi("people", "person").values
    expect([Array === people, people, Person === person, person.name]).to eq [true, ["primary"], true, "primary"]
  end
end
