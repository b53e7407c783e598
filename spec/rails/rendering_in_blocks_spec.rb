# frozen_string_literal: true

require_relative "rails_helper"

RSpec.describe "rendering in a block" do
  # Each line of the source is one piece of the page, with nothing between them.
  def erb(source, **locals)
    locals = { gate: gate, pause: -> { gate.pass(true) }, **locals }
    page { render inline: source.delete("\n"), locals: locals }.body
  end

  def refusal(...)
    erb(...)
  rescue ActionView::Template::Error => e
    e.message
  end

  it "leaves the page alone while the partial is half done" do
    expect(erb(<<~ERB)).to eq "head a1 <b>slow</b> a2 tail"
      <% part = JFuture.new { render "slow", name: "a", pause: pause } %>
      <% gate.arrival %>head <% gate.open %><%= part %> tail
    ERB
  end

  it "runs partials side by side" do
    expect(erb(<<~ERB)).to eq "head a1 <b>slow</b> a2|b1 <b>slow</b> b2 tail"
      <% @a = JFuture.new { render "slow", name: "a", pause: pause } %>
      <% @b = JFuture.new { render "slow", name: "b", pause: pause } %>
      <% 2.times { gate.arrival } %>head <% gate.open %><%= @a %>|<%= @b %> tail
    ERB
  end

  it "gives the same page as without futures, for many partials and many requests at once" do
    source = <<~ERB
      <% rows = map.call(1..20) { |n| tag.li { render "slow", name: n, pause: -> { Thread.pass } } } %>
      <% 20.times do |n| %><%= tag.p do %><%= render "flag", flag: n.odd? %><% end %><% end %><%= safe_join rows %>
    ERB
    plain = erb(source, map: ->(items, &block) { items.map(&block) })
    pages = Array.new(6) { Thread.new { Array.new(5) { erb(source, map: JFuture.method(:map)) } } }.flat_map(&:value)
    expect(pages.uniq).to eq [plain]
  end

  it "sees the variables and the template that its creator had, though the page has moved on" do
    expect(erb(<<~ERB, later: [])).to eq "makerfirst plain"
      <% @word = "first" %><%= render "maker", pause: pause, later: later %>
      <% @word = "second" %><% gate.open %><%= later.first %>
    ERB
  end

  it "keeps its formats while the page renders in another" do
    expect(erb(<<~ERB, inner: "<% gate.open %><%= part.call %>")).to eq "on"
      <% part = JFuture.new { pause.call && render("flag", flag: true) } %>
      <%= render(inline: inner, formats: :text, locals: { gate: gate, part: -> { part } }) %>
    ERB
  end

  it "chooses templates by its own locale, and leaves the page's" do
    expect(erb(<<~ERB)).to eq "an on an on"
      <%= JFuture.new { I18n.with_locale(:de) { render "flag", flag: true } + " " + render("flag", flag: true) } %>
       <%= I18n.with_locale(:de) { JFuture.new { render "flag", flag: true } } %> <%= render "flag", flag: true %>
    ERB
  end

  it "can be nested, and can use helpers that capture a value" do
    expect(erb(<<~ERB)).to eq '<p><a href="/x">on</a></p><i>text</i>'
      <%= JFuture.new { content_tag(:p) { JFuture.new { link_to("/x") { render "flag", flag: true } } } } %>
      <%= JFuture.new { tag.i { concat "text" } } %>
    ERB
  end

  it "is the same where the block runs on its creator" do
    require "j_future/testing"
    expect(JFuture::Testing.inline! { erb("a<% part = JFuture.new { render 'flag', flag: 1 } %>b<%= part %>") })
      .to eq "abon"
  end

  it "reads the page's content_for, and can render a layout of its own" do
    expect(erb(<<~ERB)).to eq "[guest Title inner]"
      <% content_for :title, "Title" %><%= JFuture.new { render inline: "inner", layout: "layouts/frame" } %>
    ERB
  end

  it "is free with a view that the block has made itself" do
    source = "<% content_for :title do %>T<% end %><%= cycle 1, 2 %>"
    expect(erb("<%= JFuture.new { PagesController.render(inline: source, layout: 'frame') } %>", source: source))
      .to eq "[guest T 1]"
  end

  it "gives the forms of partials that run side by side a token that the session accepts" do
    tokens = nil
    page do
      start = Concurrent::CyclicBarrier.new(8)
      made = JFuture.await(JFuture.map(1..8, concurrency: 8) { start.wait && form_authenticity_token })
      tokens = made.map { |token| valid_authenticity_token?(session, token) }
      head :ok
    end
    expect(tokens).to eq [true] * 8
  end

  describe "what belongs to the page" do
    it "refuses template text, however it is captured" do
      sources = ["JFuture.new do %>text<% end", "JFuture.new { capture do %>text<% end }",
                 "JFuture.new { tag.p do %><%= 1 %><% end }"]
      expect(sources.map { |source| refusal("<% part = #{source} %><%= part %>") })
        .to all(match(/\ATemplate text cannot be used in a future's block.*Move the text into a partial/))
    end

    it "leaves the page whole when that error is rescued" do
      expect(erb("a<% part = JFuture.new do %>text<% end %>b<%= JFuture.recover(part) { 'c' } %>")).to eq "abc"
    end

    it "refuses concat, content_for, provide and cycle, also inside a partial" do
      { "concat 'x'" => "concat", "content_for :head, 'x'" => "content_for(:head)", "cycle 1, 2" => "cycle",
        "current_cycle" => "cycle", "reset_cycle" => "cycle",
        "provide :head, 'x'" => "content_for(:head)" }.each do |code, name|
        expect(refusal("<%= JFuture.new { #{code} } %>")).to start_with "#{name} cannot be used in a future's block"
      end
      expect(refusal("<%= JFuture.new { render inline: inner } %>", inner: "<% content_for :a, 1 %>"))
        .to start_with "content_for(:a)"
    end
  end

  describe "in a streamed page" do
    # What the code gives in a block of the layout's, before that yields to the template and again afterwards.
    def readings(template = "<% provide :title, 'T' %>body", &code)
      seen = []
      reader = ->(view) { seen << await(JFuture.recover(JFuture.new { view.instance_exec(&code) }, &:message)) }
      action = proc { (@reader = reader) && render(inline: template, layout: "streamed", stream: true) }
      env = Rack::MockRequest.env_for("/", "HTTP_VERSION" => "HTTP/1.1", "spec.hook" => action)
      # Rack 3's ETag middleware fails on the streamed body of Rails 7.2.
      in_request { PagesController.action(:show).call(env).last.each(&:itself) }
      seen
    end

    it "refuses to read what the template has yet to provide, also in a nested block" do
      expected = [start_with("In a streamed layout, yield(:title) cannot be used in a future's block"), "T"]
      expect(readings { content_for(:title) }).to match expected
      expect(readings { JFuture.new { content_for(:title) } }).to match expected
    end

    it "finds a part missing where the page would: in the template, and after it" do
      expect(readings("<% @reader.call(self) %>") { content_for?(:title) }.drop(1)).to eq [false, false]
    end
  end

  describe "from a controller" do
    it "leaves the format of the action's own page alone" do
      pause = gate
      response = page do
        other = JFuture.new do
          render_to_string(inline: "<% gate.pass %><%= render 'flag', flag: 1 %>", formats: :text,
                           locals: { gate: pause })
        end
        pause.arrival
        render inline: "<%= render 'flag', flag: 1 %> <% gate.open %><%= other %>",
               locals: { gate: pause, other: JFuture.new(lazy: true) { other } }
      end
      expect([response.body, response.content_type]).to match ["on ON", %r{\Atext/html}]
    end

    it "sees a variable that the block has set" do
      response = page { render html: JFuture.new { (@word = "own") && render_to_string(partial: "word") } }
      expect(response.body).to eq "own plain"
    end

    it "lets blocks share `helpers`" do
      pause = gate
      response = page do
        view = helpers
        parts = %w[a b].map { |name| JFuture.new { view.render("slow", name: name, pause: pause.method(:pass)) } }
        2.times { pause.arrival }
        pause.open
        render plain: JFuture.all(parts).join("|")
      end
      expect(response.body).to eq "a1 <b>slow</b> a2|b1 <b>slow</b> b2"
    end
  end
end
