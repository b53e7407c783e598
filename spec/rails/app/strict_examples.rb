# frozen_string_literal: true

# Transactional examples under the real rspec-rails, which spec/rails/strict_spec.rb runs in a process of their own.
require_relative "config/application"
Rails.application.boot
# rspec-rails loads these for its HTML assertions, which are not used here. Debian has no Nokogiri for JRuby.
$LOADED_FEATURES.push("nokogiri.rb", "rails-dom-testing.rb")
assertions = %i[Dom Testing Assertions].reduce(Rails) { |outer, name| outer.const_set(name, Module.new) }
%i[SelectorAssertions DomAssertions].each { |name| assertions.const_set(name, Module.new) }
require "rspec/rails"
require "j_future/rspec"

RSpec.configure { |config| config.use_transactional_fixtures = true }

RSpec.describe "transactional examples", order: :defined do
  before { expect(Person.count).to eq 1 }

  it "passes, with a write that comes late" do
    Person.create!(name: "test")
    JFuture.new(delay_millis: 200) { expect(Person.create!(name: "future") && Person.count).to eq 3 }
  end

  it("passes, with a job that writes") { JFuture.every(interval_millis: 1) { Person.create!(name: "job") } }

  it "fails, with a query that nothing reads" do
    JFuture.new { Person.find(0) }
  end

  it "fails, with a write that comes late" do
    JFuture.new(delay_millis: 200) { Person.create!(name: "future") }
    raise "too early"
  end

  after(:context) { puts "people left: #{JFuture.await(JFuture.new(delay_millis: 400) { Person.count })}" }
end
