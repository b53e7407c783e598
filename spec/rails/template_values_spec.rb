# frozen_string_literal: true

require_relative "rails_helper"

RSpec.describe "the futures that a template is given" do
  let(:role) { "<%= @admin ? 'admin' : 'guest' %>" }

  def nobody = JFuture.new { Person.find_by(name: "nobody") }
  def missing = JFuture.new { Person.find(0) }
  def answer(response) = [response.status, response.body]

  # The action has these instance variables, and then does what the block says.
  def page_with(path = "/page", **variables, &action)
    page(path) do
      variables.each { |name, make| instance_variable_set(:"@#{name}", make.call) }
      instance_exec(&action)
    end
  end

  def rendered(source, **variables) = page_with(**variables) { render inline: source }

  it "gives values to a template, its layout and the controller's helper methods" do
    response = page_with(admin: -> { nobody }) do
      render inline: "<%= @admin&.name.inspect %> <%= admin? %> <%= assigns['admin'].nil? %>", layout: "frame"
    end
    expect(response.body).to eq "[guest  nil false true]"
  end

  it "looks inside Arrays and Hashes, keeps one object one, and leaves the original as it was" do
    nested = { rows: [JFuture.new { [JFuture.new { false }] }].freeze }.freeze
    source = "<%= @one[:rows][0][0] ? 'on' : 'off' %> <%= @one.equal?(@two) %> " \
             "<%= @one.equal?(controller.instance_variable_get(:@one)) %>"
    expect(rendered(source, one: -> { nested }, two: -> { nested }).body).to eq "off true true"
    expect(JFuture === nested[:rows].first).to be true
  end

  it "gives values for locals, to a template and to each kind of partial" do
    response = page do
      render inline: <<~ERB.tr("\n", " "), locals: { flag: JFuture.new { false } }
        <%= flag ? "on" : "off" %>
        <%= render "flag", flag: JFuture.new { nil } %>
        <%= render partial: "flag", locals: { flag: JFuture.new { nil } } %>
        <%= render partial: "flag", collection: [1], as: :row, locals: { flag: JFuture.new { nil } } %>
      ERB
    end
    expect(response.body.split).to eq %w[off] * 4
  end

  it "looks inside a variable of any depth, and one that contains itself" do
    deep = -> { 200_000.times.reduce(JFuture.new { 1 }) { |inner, _| [inner] } }
    ring = -> { [JFuture.new { 2 }].tap { _1 << _1 } }
    source = "<% it = @deep; it = it[0] while Array === it %><%= [JFuture === it, it, JFuture === @ring[1][1][0]] %>"
    expect(rendered(source, deep: deep, ring: ring).body).to eq "[false, 1, false]"
  end

  it "does not look inside a partial's locals" do
    expect(rendered("<%= render 'flag', flag: true, all: [@make.call] %>", make: -> { -> { held } }).body).to eq "on"
  end

  it "covers Jbuilder" do
    response = page_with("/page.json", admin: -> { nobody }) { nil }
    expect(JSON.parse(response.body)).to eq("role" => "guest", "flag" => "off")
  end

  it "covers mailers, and raises a failure from the mailer's method" do
    message = NotesMailer.note(nobody)
    expect([message.body.to_s, message.to, message.subject]).to eq ["guest\n", %w[ada@example.com], "Note"]
    expect { NotesMailer.note(missing).body }.to raise_error(ActiveRecord::RecordNotFound)
  end

  it "covers render outside a request" do
    expect(PagesController.render(inline: role, assigns: { admin: nobody })).to eq "guest"
    expect(PagesController.render(partial: "flag", locals: { flag: nobody })).to eq "off"
    view = ActionView::Base.with_empty_template_cache.with_view_paths([], { admin: nobody })
    expect(view.render(inline: role)).to eq "guest"
  end

  it "raises each time outside an action, where no page handles the error" do
    failed = missing
    2.times do
      expect { PagesController.render(inline: role, assigns: { admin: failed }) }
        .to raise_error(ActiveRecord::RecordNotFound)
    end
  end

  it "raises before a streamed page has begun" do
    response = page_with(person: -> { missing }) { render inline: "secret", layout: "frame", stream: true }
    expect(response.status).to eq 404
  end

  it "leaves alone a lazy future, and a periodic job, which never ends" do
    started = false
    job = JFuture.every(interval_millis: 60_000) { nil }
    variables = { lazy: -> { JFuture.new(lazy: true) { started = true } }, job: -> { job },
                  list: -> { [JFuture.retrying(lazy: true) { started = true }, nobody] } }
    response = rendered("<%= [@lazy, @job, *@list].map { JFuture === _1 } %>", **variables)
    expect([response.body, started]).to eq ["[true, true, true, false]", false]
  ensure
    JFuture.cancel(job)
  end

  it "does not wait in `helpers`, nor for JSON" do
    response = page_with(slow: -> { held(1) }) { render json: [helpers.pluralize(2, "pet")] }
    expect(response.body).to eq '["2 pets"]'
  end

  it "does not wait for a future that the template itself keeps in a variable" do
    source = "<% @part = @make.call %><%= render 'flag', flag: @part.is_done? %>"
    expect(rendered(source, make: -> { -> { held(1) } }).body).to eq "off"
  end

  describe "with a failure" do
    let(:secret) { "<% if @person %>secret<% end %>" }

    it "raises it as itself" do
      expect { rendered(secret, person: -> { JFuture.new { raise IOError } }) }.to raise_error(IOError)
    end

    it "lets rescue_from render a page, where the variable is nil and the others have their values" do
      expect(answer(rendered(secret, person: -> { missing }, other: -> { JFuture.new { "!" } })))
        .to eq [404, "no such person!"]
    end

    it "raises one from inside a container before the page begins, also after another template" do
      response = page_with(rows: -> { [{ owner: missing }] }) do
        render_to_string(inline: "first")
        render inline: "secret", layout: "frame", stream: true
      end
      expect(response.status).to eq 404
    end

    it "goes on with a throw, as to Warden's catch" do
      thrown = catch(:warden) { rendered(secret, person: -> { JFuture.new { throw :warden, :sign_in } }) }
      expect(thrown).to eq :sign_in
    end

    it "raises only the oldest of several" do
      older = missing
      newer = JFuture.new { raise IOError }
      expect(answer(rendered(secret, other: -> { newer }, person: -> { older }))).to eq [404, "no such person"]
    end

    it "lets rescue_from render after the action has raised, also for another cause" do
      expect(answer(page_with(person: -> { missing }) { @person.name })).to eq [404, "no such person"]
      expect(answer(page_with(person: -> { JFuture.new { raise IOError } }) { Person.find(0) }))
        .to eq [404, "no such person"]
    end

    it "does not raise again what the action has rescued, but does raise another future's" do
      action = proc do
        @person.name
      rescue IOError
        render inline: "<%= @person.inspect %>"
      end
      failing = -> { JFuture.new { raise IOError } }
      expect(answer(page_with(person: failing, &action))).to eq [200, "nil"]
      expect(page_with(person: failing, other: -> { missing }, &action).status).to eq 404
    end

    it "raises it in each request that shares the future" do
      shared = missing
      expect(Array.new(2) { rendered(secret, person: -> { shared }).status }).to eq [404, 404]
    end

    it "raises an access timeout once" do
      response = page_with(person: -> { held(1, access_timeout_millis: 1) }) do
        render inline: "secret"
      rescue TimeoutException
        render inline: "late <%= @person.inspect %>"
      end
      expect(response.body).to eq "late nil"
    end
  end

  describe "in a block that renders" do
    it "waits for the futures that were made before it, but not for itself or those after it" do
      source = role
      response = page_with(admin: -> { nobody }) do
        @parts = []
        ready = JFuture::Promise.new
        2.times { @parts << JFuture.new { JFuture.await(ready.future) && render_to_string(inline: source) } }
        @joined = JFuture.all(@parts)
        ready.fulfill(true)
        render inline: "<%= @joined.join(' ') %>"
      end
      expect(response.body).to eq "guest guest"
    end

    it "waits for the futures that it has made itself" do
      source = role
      response = page do
        html = JFuture.new do
          @admin = JFuture.new { nil }
          render_to_string(inline: source)
        end
        render html: html
      end
      expect(response.body).to eq "guest"
    end
  end
end
