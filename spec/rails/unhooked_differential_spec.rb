# frozen_string_literal: true

require_relative "rails_helper"
require "differential"

RSpec.describe "a future as an argument, in the other parts of Rails" do
  extend Differential

  def observe = yield
  def cache = ActiveSupport::Cache::MemoryStore.new
  def request = ActionDispatch::TestRequest.create
  def view = DashboardsController.new.tap { _1.request = request }.view_context

  flags = [true, false, nil]
  values = ["a", :a, 1, 1.5, *flags]

  same_for(values) { |a| Person.with_connection { _1.quote(a) } }
  same_for(values) { |a| Person.where(Arel.sql("name = ?", a)).to_sql }
  same_for(values) { |a| Arel::Nodes::Equality.new(Arel.sql("id"), Arel::Nodes.build_quoted(a)).to_sql }
  same_for([nil, { name: "a" }]) { |a| Person.new(a).name }
  same_for([[1, nil, { a: :b }]]) { |a| EchoJob.new.tap { _1.arguments = a }.serialize["arguments"] }

  same_for([nil]) { |a| view.tap { _1.assign(pet: a) }.text_field(:pet, :name) }
  same_for(flags) { |a| view.check_box(:pet, :tame, object: Struct.new(:tame).new(a)) }

  same_for([:a, ["a", 1], { b: 1, a: nil }]) { |a| ActiveSupport::Cache.expand_cache_key(a) }
  same_for([:a, ["a", 1], { b: 1, a: [2] }]) { |a| cache.tap { _1.write(a, 1) }.instance_variable_get(:@data).keys }
  same_for(flags) { |a| cache.tap { _1.write(:a, 1) }.fetch(:a, force: a) { 2 } }
  same_for(["v", { value: "v", path: "/x" }]) { |a| request.cookie_jar.tap { _1[:a] = a }.to_header }
  same_for(["text", :"support.array.words_connector", [:none, "text"], nil]) { |a| I18n.t(:missing, default: a) }
  same_for(flags) { |a| ActiveSupport::OrderedOptions.new.tap { _1.on = a }.on ? :on : :off }

  same_for([%i[a b], [nil, 1]]) { |a| [a.excluding(:a, nil), %i[a b c].excluding(a), a.compact_blank, a.index_with(1)] }
  same_for([{ a: { b: [{ c: nil }] } }]) { |a| [a.deep_stringify_keys, a.with_indifferent_access, a.to_query] }
end
