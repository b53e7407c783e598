# frozen_string_literal: true

require_relative "rails_helper"
require "active_support/testing/time_helpers"
require "differential"

RSpec.describe "a future as an argument of Active Record" do
  extend Differential
  include ActiveSupport::Testing::TimeHelpers

  before(:context) do
    Person.create!([{ id: 101, name: "ann" }, { id: 102, name: "bob" }])
    Pet.create!([{ id: 101, name: "rex", age: 3, person_id: 102, tame: true, mood: :calm, born_on: "2020-01-02" },
                 { id: 102, name: "tom", age: 5, person_id: 102, tame: false, mood: :wild, price: "1.50" },
                 { id: 103, name: nil, age: 7, person_id: 101 }, { id: 104, name: "", age: nil }])
  end

  after(:context) { [Pet.all, Person.where(id: 101..)].each(&:delete_all) && database_pool.release_connection }
  # New rows must get ids below 100, however many the examples before this one have used.
  before { Pet.connection.execute("ALTER SEQUENCE pets_id_seq RESTART") }

  around { |example| travel_to(Time.utc(2024, 1, 1)) { example.run } }

  def ann = Person.find(101)
  def bob = Person.find(102)
  def rex = Pet.find(101)
  def nameless = Pet.find(103)
  def depth = Pet.connection.open_transactions

  # The result, the SQL and the rows that it leaves. New rows' ids differ from run to run.
  def observe(&call)
    seen = nil
    Pet.transaction do
      sql = statements_during { seen = plain(call.call) }
      seen += [sql.map { |text| text.gsub(/(_id"|"id") = \d\d?\b/, "") }, plain([Pet, Person].map { _1.order(:id) })]
      raise ActiveRecord::Rollback
    end
    seen
  end

  def statements_during(&block)
    own_queries_during(&block).map { |query| "#{query[:sql]} #{query[:binds].map { _1.try(:value_for_database) }}" }
  end

  def without_new_ids(record) = record.attributes.reject { |key, id| key.end_with?("id") && id.to_i < 100 }

  def plain(result)
    case result
    when JFuture then :a_future
    when ActiveRecord::Base then plain(without_new_ids(result))
    when Hash then result.transform_values { |part| plain(part) }
    when Enumerable then result.to_a.map { |part| plain(part) }
    else result
    end
  end

  conditions = lambda do
    [{ name: %w[rex tom] }, { name: ["rex", nil] }, { name: nil }, { name: [] }, { id: [101, 102] }, { age: 4..6 },
     { age: (..4) }, { age: Set[3, 5] }, { tame: false }, { mood: :wild }, { mood: %i[calm wild] }, { person: bob },
     { person: [ann, nil] }, { person: nil }, { person_id: Person.where(name: "bob") }, { pets: { age: 3 } },
     { person: Person.where(name: "ann") }, { born_on: Date.new(2020, 1, 2) }, { price: BigDecimal("1.5") }, {},
     { age: Set[nil, 3, 5..6] }, { mood: Set[:wild] }, { mood: :calm...:wild }, { name: "a".."s" },
     "age > 4", ["age IN (?)", [3, 5]], ["name = :name", { name: "rex" }], Pet.arel_table[:age].gt(4), nil]
  end
  some_conditions = [{ name: %w[rex tom] }, { name: nil }, { age: 4..6 }, "age > 4"]
  ids = [101, "102", [101, 102], [], nil, 999]
  columns = [:name, "age", %i[name age], nil]
  flags = [true, false, nil]

  describe "in a query" do
    same_for(conditions) { |a| Pet.where(a).order(:id) }
    same_for(conditions) { |a| Pet.order(:id).find_by(a) }
    same_for(conditions) { |a| Pet.exists?(a) }
    same_for(some_conditions) { |a| Pet.where.not(a).order(:id) }
    same_for(some_conditions) { |a| Pet.where(age: 3).rewhere(a).order(:id) }
    same_for([{ name: nil }, { name: "rex" }, { id: [102] }, { mood: :wild }]) { |a| Pet.find_by!(a) }
    same_for([nil, "rex", %w[tom]]) { |a| Pet.find_by_name(a) }
    same_for([[3, 5], [], nil, 3, "5"]) { |a| Pet.where("age IN (?)", a).order(:id) }
    same_for([[3, 5], nil]) { |a| Pet.where("age IN (:ages)", ages: a).order(:id) }
    same_for([[3, 5], nil]) { |a| Pet.find_by_sql(["SELECT * FROM pets WHERE age IN (?) ORDER BY id", a]) }
    same_for([["age = ?", nil], ["name = %s", 1], "1 = 1"]) { |a| Pet.sanitize_sql(a) }
    same_for(ids) { |a| [Pet.find(a), Pet.where(tame: [true, false]).find(a)] }
    same_for([*ids, false]) { |a| Pet.exists?(a) }
    same_for([:age, "age DESC", { age: :desc }, [:name, { id: "desc" }], nil]) { |a| Pet.order(a).to_sql }
    same_for([{ age: :desc }, nil]) { |a| Pet.order(:id).reorder(a).to_sql }
    same_for(columns) { |a| [Pet.select(a).to_sql, Pet.group(a).to_sql] }
    same_for(columns) { |a| [Pet.order(:id).pluck(a), Pet.order(:id).pick(a)] }
    same_for([:age, "age", nil]) { |a| Pet.count(a) }
    same_for([:age, "age"]) { |a| [Pet.sum(a), Pet.maximum(a), Pet.calculate(:minimum, a)] }
    same_for([2, "1", nil]) { |a| Pet.order(:id).limit(a).offset(a) }
    same_for([2, nil]) { |a| [Pet.first(a), Pet.last(a), Pet.order(:id).take(a)] }
    same_for(flags) { |a| Pet.distinct(a).lock(a).to_sql }
    same_for(flags) { |a| Pet.readonly(a).first.readonly? }
    same_for([["COUNT(*) > ?", 1], { person_id: [102] }]) { |a| Pet.group(:person_id).having(a).count }
    same_for([:pets, { pets: :person }, [:pets]]) { |a| [Person.joins(a).to_sql, Person.left_joins(a).to_sql] }
    same_for([:pets, { pets: :person }, nil]) { |a| Person.includes(a).order(:id).map { _1.pets.loaded? } }
    same_for([:pets]) { |a| [Person.eager_load(a).to_sql, Person.preload(a).order(:id), Person.where.missing(a)] }
    same_for(-> { [Pet.where(age: 3)] }) { |a| [Pet.where(age: 5).or(a), Pet.all.and(a), Pet.from(a)].map(&:to_sql) }
    same_for(-> { [Pet.where(age: 3), { limit: 1 }] }) { |a| Pet.order(:id).merge(a) }
    same_for([:order, { where: :age }]) { |a| Pet.where(age: 3).order(:id).unscope(a).to_sql }
    same_for([102, nil]) { |a| [].tap { |all| Pet.find_each(start: a, batch_size: 2) { all << _1 } } }
    same_for([[3, 5], 3, nil]) { |a| Pet.arel_table[:age].then { |age| [age.in(a), age.eq(a)].map(&:to_sql) } }
    same_for([{ age: 4..6 }]) { |a| Pet.where(ActionController::Parameters.new(a).permit!).order(:id) }
    same_for([{ age: 4..6 }]) { |a| Pet.where(ActionController::Parameters.new.permit!.merge(a)).order(:id) }
    same_for([3, nil]) { |a| Pet.aged(a).order(:id) }
  end

  describe "in a write" do
    attributes = lambda do
      [{ name: nil }, { name: :sym }, { name: 1 }, { age: "12" }, { age: nil }, { age: true }, { tame: false },
       { tame: "0" }, { mood: :wild }, { price: 1.25 }, { born_on: "2021-03-04" }, { born_on: Date.new(2021, 3, 4) },
       { updated_at: Time.utc(2020) }, { tricks: ["sit", { "n" => nil }] }, { person: ann }, { person: nil }]
    end

    same_for(attributes) { |a| Pet.create!(a) }
    same_for(attributes) { |a| rex.tap { |pet| pet.assign_attributes(a) }.changes }
    same_for([{ name: nil }, { tame: false }, { name: "rex" }]) { |a| rex.tap { |pet| pet.update!(a) } }
    same_for([{ name: nil }, { tame: false }]) { |a| rex.tap { |pet| pet.update_columns(a) } }
    same_for([nil, false, "x"]) { |a| rex.tap { |pet| pet.name = pet[:tame] = a } }
    same_for([[{ name: "a" }, { name: nil }]]) { |a| Pet.create!(a) }
    same_for([{ name: nil }, { tame: false }, ["age = ?", nil], "age = age + 1"]) { |a| Pet.update_all(a) }
    same_for([101, [101]]) { |a| Pet.update(a, a.is_a?(Array) ? [{ age: 1 }] : { age: 1 }) }
    same_for([%w[ann bob], nil]) { |a| Person.where.not(name: a).delete_all }
    same_for(some_conditions) { |a| [Pet.order(:id).destroy_by(a), Pet.delete_by(a)] }
    same_for(ids) { |a| Pet.delete(a) }
    same_for([101, [101, 102]]) { |a| Pet.destroy(a) }
    same_for([{ name: nil }, { name: "new", tame: false }]) { |a| Pet.find_or_create_by!(a) }
    same_for([{ name: nil, tame: false }]) { |a| [Pet.where(a).new, Pet.create_with(a).new] }
    same_for([2, -1]) { |a| [Pet.update_counters(101, age: a), rex.increment!(:age, a)] }
    same_for(flags) { |a| Pet.new(name: "invalid").save(validate: a) }
    same_for(flags) { |a| rex.tap { |pet| pet.update_columns(updated_at: nil) && (pet.age = 9) }.save(touch: a) }
    same_for(flags) { |a| Pet.transaction(requires_new: true, joinable: a) { Pet.transaction { depth } } }
    same_for([[{ id: 900, name: nil, tame: false, updated_at: nil }]]) { |a| Pet.insert_all!(a, returning: false) && 1 }
  end

  describe "of a setting" do
    def with_timestamps(flag)
      Pet.record_timestamps = flag
      yield
    ensure
      Pet.record_timestamps = true
    end

    flags = [true, false, nil]

    same_for(flags) { |a| bob.tap { |owner| owner.strict_loading!(a) }.pets.to_a }
    same_for(flags) { |a| Pet.new.tap { |pet| pet.record_timestamps = a }.tap(&:save!).updated_at }
    same_for(flags) { |a| with_timestamps(a) { Pet.create!.updated_at } }
    same_for(flags) { |a| ActiveRecord::Base.connected_to(role: :writing, prevent_writes: a) { Pet.create! } }
    same_for([:name, %i[name age]]) { |a| rex.as_json(only: a) }
    same_for(flags) { |a| rex.as_json(root: a, only: :name) }
  end

  describe "of an association" do
    same_for(-> { [ann, nil] }) { |a| rex.tap { |pet| pet.person = a }.then { |pet| [pet.person, pet.save!] } }
    same_for(-> { [[nameless], []] }) { |a| bob.tap { |owner| owner.pets = a }.pets }
    same_for([[103], [], nil]) { |a| bob.tap { |owner| owner.pet_ids = a }.pets }
    same_for(-> { [nameless, [nameless]] }) { |a| (bob.pets << a).sort_by(&:id) }
    same_for(-> { [rex, 101] }) { |a| [bob.pets.delete(a), ann.pets.size] }
    same_for(-> { [rex, nameless] }) { |a| [bob.pets.include?(a), bob.pets.load.include?(a)] }
    same_for([{ name: nil }, [{ tame: false }]]) { |a| [bob.pets.create!(a), bob.pets.build(a)] }
    same_for([{ name: nil }]) { |a| rex.build_person(a) }
    same_for(some_conditions) { |a| bob.pets.where(a).order(:id) }
    same_for(ids) { |a| bob.pets.find(a) }
    same_for([[{ name: nil }], { "0" => { id: 101, _destroy: false } }]) { |a| bob.update!(pets_attributes: a) }
  end

  it "keeps the people that where.not names" do
    rows = observe { [Person.where.not(name: JFuture.new { %w[ann bob] }).delete_all] }.last.last
    expect(rows.map { |row| row["name"] }).to eq %w[ann bob]
  end

  it "raises the failure of a future, which a type cast would take for nil" do
    expect { Pet.new(age: JFuture.new { raise IOError }) }.to raise_error(IOError)
  end

  it "leaves the caller's own Hash and Array as they were, also when they hold themselves" do
    ages = [JFuture.new { 3 }].freeze
    expect([Pet.where({ age: ages }.freeze).ids, JFuture === ages.first]).to eq [[101], true]
    cycle = [JFuture.new { 1 }].tap { |list| list << list << list }
    expect(Pet.new(age: cycle).age_before_type_cast).to satisfy { |copy| Integer === copy[0] && copy[1].equal?(copy) }
  end

  it "keeps what reflection says of Rails' methods" do
    where = ActiveRecord::Relation.instance_method(:where)
    expect([where.parameters, where.arity, where.owner, File.basename(where.source_location.first)])
      .to eq [[%i[rest args]], -1, ActiveRecord::QueryMethods, "query_methods.rb"]
  end
end
