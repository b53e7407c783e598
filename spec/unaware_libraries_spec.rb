# frozen_string_literal: true

RSpec.describe "a library that knows nothing of futures, and is given one" do
  include_context "with another library"

  in_either_order("sinatra/base") do
    it "is Sinatra, and sends the value as the body, the status or both" do
      expect(printed(order, <<~RUBY)).to eq ["200 Hello", "404 ", "201 Made"]
        class Shop < Sinatra::Base
          get("/body") { JFuture.new { "Hello" } }
          get("/status") { JFuture.new { 404 } }
          get("/both") { JFuture.new { [201, JFuture.new { "Made" }] } }
        end
        %w[body status both].each do |path|
          response = Rack::MockRequest.new(Shop).get("http://localhost/\#{path}")
          puts "\#{response.status} \#{response.body}"
        end
      RUBY
    end
  end

  in_either_order(%w[active_support/all cancancan]) do
    it "is CanCanCan, and forbids what a list or a block names" do
      expect(printed(order, <<~RUBY)).to eq ["[false, true]", "[false, true]"]
        Person = Struct.new(:id)
        ability = Object.new.extend(CanCan::Ability)
        ability.can :read, Person
        ability.cannot :read, Person, id: JFuture.new { [1] }
        ability.can(:edit, Person) { |person| JFuture.new { person.id == 2 } }
        %i[read edit].each { |action| p [1, 2].map { |id| ability.can?(action, Person.new(id)) } }
      RUBY
    end
  end

  in_either_order("sequel") do
    it "is Sequel, and builds the same SQL from its filters" do
      lines = printed(order, <<~RUBY)
        rows = Sequel.mock[:rows]
        [nil, true, [1, 2], [], 1..3, "it's", :other, rows.select(:id)].each do |value|
          [value, JFuture.new { value }].each { |given| puts rows.where(id: given).exclude(n: given).sql }
        end
        [{ id: [1] }, JFuture.new { { id: [JFuture.new { 1 }] } }].each { |given| puts rows.where(given).sql }
      RUBY
      expect(lines.each_slice(2).map(&:uniq).map(&:size)).to eq [1] * 9
      expect(lines.first).to include "id IS NULL"
    end
  end
end
