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
    it "refuses template text that nothing captures, also that of the page's own procs" do
      ["JFuture.new do %>text<% end", "proc do %>text<% end.then { |text| JFuture.new { text.call } }"].each do |source|
        expect(refusal("<% part = #{source} %><%= part %>")).to match(/\ATemplate text.*in a future's block.*a partial/)
      end
    end

    it "takes template text that the block captures" do
      expect(erb("<% part = JFuture.new { tag.p do %>text <%= 1 %><% end } %>a<%= part %>")).to eq "a<p>text 1</p>"
    end

    { jbuilder: ["json.a 1", "json.partial! 'flag', flag: 1", "json.array! [1]", "json.(1, :abs)", "json.set! :a, 1"],
      builder: ["xml.a 1", "xml.tag!(:a)", "xml << 'a'", "xml.comment! 'a'"] }.each do |type, calls|
      it "refuses a write to the page's #{type}, but not to that of a template which the block renders" do
        rendered = ->(source) { PagesController.render(inline: source, type: type, locals: { inner: calls.first }) }
        calls.each do |call|
          expect do
            rendered.call("JFuture.await(JFuture.new { #{call} })")
          end.to raise_error(/json or xml cannot be used/)
        end
        expect(erb("<%= JFuture.new { raw render(inline: inner, type: :#{type}) } %>", inner: calls.first))
          .to eq rendered.call(calls.first)
      end
    end

    it "leaves the page whole when that error is rescued" do
      expect(erb("a<% part = JFuture.new do %>text<% end %>b<%= JFuture.recover(part) { 'c' } %>")).to eq "abc"
    end

    it "refuses concat, content_for, provide and cycle, also inside a partial" do
      { "concat 'x'" => "Template text or concat", "content_for :head, 'x'" => "content_for(:head)",
        "cycle 1, 2" => "cycle", "current_cycle" => "cycle", "reset_cycle" => "cycle",
        "provide :head, 'x'" => "content_for(:head)" }.each do |code, name|
        expect(refusal("<%= JFuture.new { #{code} } %>")).to start_with "#{name} cannot be used in a future's block"
      end
      expect(refusal("<%= JFuture.new { render inline: inner } %>", inner: "<% content_for :a, 1 %>"))
        .to start_with "content_for(:a)"
    end
  end

  describe "an instance variable" do
    # The first partial ends only after the second has.
    def crossing(first, second, before: "")
      erb(<<~ERB, first: "<% #{first}; pause.call %>", second: "<% #{second} %>")
        <% #{before} %><% a = JFuture.new { render inline: first, locals: { pause: pause } } %>
        <% b = JFuture.new { render inline: second } %><%= b %><% gate.open %><%= a %><%= @it %>
      ERB
    end

    it "that a partial sets reaches the page, also from a nested block" do
      inner = "<% @title = 'T' %>"
      expect(erb("<%= JFuture.new { render inline: inner } %><%= @title %>", inner: inner)).to eq "T"
      expect(erb("<%= JFuture.new { JFuture.new { render inline: inner }.to_s } %><%= @title %>",
                 inner: inner)).to eq "T"
    end

    it "that the block sets reaches its partial, and the page" do
      expect(erb("<%= JFuture.new { (@word = 'own') && render('word') } %> <%= @word %>")).to eq "own plain own"
    end

    it "has in the block the value that it had when the future was made" do
      expect(erb(<<~ERB)).to eq "12"
        <% parts = [1, 2].map { |n| (@n = n) && JFuture.new { pause.call && @n } } %><% gate.open %><%= parts.join %>
      ERB
    end

    it "keeps the value that the later partial has given it" do
      expect(crossing("@it = 'a'", "@it = 'b'", before: "@it = 'default'")).to eq "b"
    end

    it "keeps the value that the page has given it later" do
      expect(erb(<<~ERB)).to eq "page"
        <% a = JFuture.new { (@it = "a") && pause.call && "" } %><% @it = "page"; gate.open %><%= a %><%= @it %>
      ERB
    end

    it "keeps the value of a map's last item" do
      expect(erb(<<~ERB, done: Queue.new, ended: ->(thread) { wait_until { Factory.stats[:active] == 1 && thread } }))
        <% JFuture.await(JFuture.map(%w[a b]) { |it| (@it = it) == "a" ? ended.call(done.pop) : done << 1 }) %><%= @it %>
      ERB
        .to eq "b"
    end

    it "reaches the page from a block that outlasts the block that has made it" do
      expect(erb(<<~ERB)).to eq "late"
        <% inner = JFuture.new { [JFuture.new { pause.call && (@it = "late") }] }.first %>
        <% gate.open; JFuture.await(inner) %><%= @it %>
      ERB
    end

    it "may be a memo that two partials make" do
      expect(crossing("(@it ||= {})[1] = 1", "(@it ||= {})[2] = 2")).to include "1", "2"
      expect(crossing("@it ||= 7", "@it ||= 7")).to eq "7"
    end

    [["@it += 1", "@it = 0"], ["(@it ||= []) << rand", ""]].each do |change, before|
      it "raises if two partials build on it with #{change}" do
        expect { crossing(change, change, before: before) }.to raise_error(/@it, which other code has changed too/)
      end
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

    it "gives the action a variable that a helper method has set" do
      response = page do
        JFuture.await(JFuture.new { render_to_string(inline: "<% controller.instance_exec { @word = 'set' } %>") })
        render plain: @word
      end
      expect(response.body).to eq "set"
    end

    it "does not hand the action the view that a block has made for `helpers`" do
      expect(page { render plain: JFuture.await(JFuture.new { helpers }).equal?(helpers) }.body).to eq "false"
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
