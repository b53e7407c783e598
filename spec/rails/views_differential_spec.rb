# frozen_string_literal: true

require_relative "rails_helper"
require "differential"

RSpec.describe "a future as an argument" do
  extend Differential

  def person = Person.first
  def model = Pet.new(name: "rex", tame: true)

  texts = ["a", "<b>", "<b>".html_safe, :sym, 1, nil]
  flags = [true, false, nil]
  places = -> { ["/x", person, [person], { controller: "dashboards", action: "show", page: nil }, :back] }

  describe "of a view helper" do
    let(:view) { DashboardsController.new.tap { _1.request = ActionDispatch::TestRequest.create }.view_context }

    def observe = yield.then { |kind, html| [kind, JFuture === html ? :a_future : html, html.html_safe?] }
    def erb(source, value) = view.render(inline: source, locals: { a: value })

    attributes = [{ class: %w[a b] }, { class: { on: true, off: false } }, { id: nil }, { hidden: false },
                  { data: { list: [1], text: "a", none: nil } }, { aria: { label: %w[a b] } }, { title: "<b>" }]

    same_for(texts) { |a| view.tag.p { a } }
    same_for(texts) { |a| view.tag.p(a) + view.content_tag(:p, a) + view.content_tag(:p) { a } }
    same_for(attributes) { |a| view.tag.p("text", **a) + view.tag.br(**a) }
    same_for(attributes) { |a| view.content_tag(:p, "text", a) + view.tag(:br, a) + view.link_to("t", "/", a) }
    same_for([%w[a b], { a: false, b: true }, nil]) { |a| view.class_names(a) }
    same_for(texts) { |a| erb("<%= a %>|<%= raw a %>|<%= h a %>|<%= capture { a } %>|<%= concat(a) && nil %>", a) }
    same_for(texts) do |a|
      erb("<% content_for :x, a, flush: true %><% content_for(:x) { a } %><%= content_for :x %>", a)
    end
    same_for([["<a>", "<b>".html_safe, ["c", nil]]]) { |a| view.safe_join(a, ",") + view.to_sentence(a) }
    same_for(places) { |a| view.link_to("text", a) + view.url_for(a) }
    same_for(places) { |a| view.link_to(a) { "text" } + view.button_to("text", a) }
    same_for(texts) { |a| view.link_to(a, "/x") + view.mail_to("a@example.com", a) }
    same_for(flags) { |a| view.link_to_if(a, "text", "/x") + view.link_to_unless(a, "text", "/x") }
    same_for(-> { [person, 1, { id: 1, page: nil }] }) { |a| view.person_path(a) + view.person_url(a) }
    same_for([nil, [1, 2], { a: 1 }]) { |a| view.dashboard_path(page: a) + view.person_path(1, page: a) }
    same_for(-> { [person, [person], Person] }) { |a| view.polymorphic_path(a) }
    same_for(-> { [person, Person.new] }) { |a| view.dom_id(a) + view.dom_class(a) }
    same_for(flags) { |a| view.check_box_tag("x", "1", a) + view.radio_button_tag("x", "1", a) }
    same_for(texts) { |a| view.text_field_tag("x", a) + view.text_area_tag("x", a) + view.label_tag("x", a) }
    same_for([%w[a b], [["A", 1], ["B", 2, { id: "b" }]], { "A" => 1 }, "<x>"]) { |a| view.options_for_select(a, 1) }
    same_for([1, [1, 2], { disabled: 2 }, nil]) { |a| view.options_for_select([1, 2], a) }
    same_for(-> { [Person.all] }) { |a| view.options_from_collection_for_select(a, :id, :name) }
    same_for(-> { [person, Person.new, [person]] }) { |a| view.form_with(model: a) { _1.text_field(:name) } }
    same_for([nil, "v"]) { |a| view.fields(model: model) { _1.text_field(:name, value: a) + _1.submit(a) } }
    same_for([%w[rex tom]]) { |a| view.fields(model: model) { _1.select(:name, a, include_blank: true) } }
    same_for([1234.5, "12", nil]) { |a| [view.number_to_currency(a), view.number_with_delimiter(a)].inspect }
    same_for([1, 2, "1", nil]) { |a| view.pluralize(a, "pet") }
    same_for(["a long text", nil]) { |a| [view.truncate(a, length: 6), view.excerpt(a, "long")].inspect }
    same_for(["long", /lo./, nil]) { |a| view.highlight("a long text", a, sanitize: false) }
    same_for([Time.utc(2020), Date.new(2020)]) { |a| view.l(a) + view.time_tag(a) }
    same_for([Time.utc(2020), 90]) { |a| view.distance_of_time_in_words(a, a + 7200) }
    same_for([1, 2]) { |a| view.t("datetime.distance_in_words.x_days", count: a) }
    same_for(["/a.png"]) { |a| view.image_tag(a) + view.javascript_tag(a) + view.j(a) }
    same_for(-> { [person, Person.all, [], nil, "people/person"] }) { |a| view.render(a, person: person).to_s }
    same_for(-> { [Person.all, [], nil] }) { |a| view.render(partial: "people/person", collection: a).inspect }

    it "changes nothing for a call that has none" do
      plain = ActionView::Helpers::RenderingHelper.instance_method(:render)
      expect(plain.parameters).to eq [%i[opt options], %i[opt locals], %i[block block]]
      expect { view.render }.to raise_error(ArgumentError, /You invoked render but did not give any of/)
      expect([view.capture([1, 2]) { |a, b| "#{a}-#{b}" }, view.capture([1, 2], &->(a) { a.join })]).to eq %w[1-2 12]
      expect(view.capture { break :left }).to eq :left
    end

    it "leaves the keywords of capture to its block", if: Rails.gem_version >= Gem::Version.new("8.1") do
      expect(view.capture(a: 1) { |a:| JFuture.new { a.to_s } }).to eq "1"
    end
  end

  describe "of a controller" do
    def observe = yield

    def respond(&action)
      hook = ->(controller) { controller.instance_exec(&action) }
      response = Rack::MockRequest.new(Rails.application).get("/act", "spec.hook" => hook)
      [response.status, response.body,
       response.headers.to_h.transform_keys(&:downcase).except("x-request-id", "x-runtime", "set-cookie")]
    end

    same_for(places) { |a| respond { redirect_to a } }
    same_for([:see_other, 301]) { |a| respond { redirect_to "/x", status: a } }
    same_for(["done", nil]) { |a| respond { redirect_to("/x", notice: a) && (self.response_body = flash.keys.join) } }
    same_for(places) { |a| respond { redirect_back fallback_location: a } }
    same_for([:created, 204, nil]) { |a| respond { head a } }
    same_for(["text", { a: [1, nil] }, nil]) { |a| respond { render json: a } }
    same_for(texts) { |a| respond { render plain: a } + respond { render html: a } }
    same_for([{ plain: "a", status: :created, location: "/x" }, { inline: "a" }]) { |a| respond { render a } }
    same_for(-> { [person, nil] }) { |a| respond { fresh_when(etag: a) || render(plain: "a") } }
    same_for(["bytes", nil]) { |a| respond { send_data "a", filename: a } }
  end

  describe "of a job" do
    let(:queue) { ActiveJob::Base.queue_adapter.enqueued_jobs }

    def observe = [*yield, queue.pop&.slice(:args, :at, :queue, :priority)]

    values = lambda do
      [1, "a", :a, nil, false, 1.5, [1, [nil]], { a: 1, "b" => { c: :d } }, { a: 1 }.with_indifferent_access, person,
       Date.new(2020), Time.utc(2020), 2.days]
    end

    same_for(values) { |a| EchoJob.perform_later(a) && nil }
    same_for(values) { |a| EchoJob.perform_later(1, option: a) && nil }
    same_for([1, nil, [false]]) { |a| EchoJob.perform_now(a, option: a) }
    same_for([:slow, nil]) { |a| EchoJob.set(queue: a).perform_later(1) && nil }
    same_for([Time.utc(2100), nil]) { |a| EchoJob.set(wait_until: a).perform_later(1) && nil }

    it "is stored as its plain value" do
      EchoJob.perform_later(JFuture.new { 1 })
      expect(queue.pop[:args]).to match [equal(1)]
    end
  end
end
