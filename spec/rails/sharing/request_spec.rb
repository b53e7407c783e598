# frozen_string_literal: true

require_relative "../rails_helper"
require_relative "../support/races"

RSpec.describe "what a request's blocks share through Rails" do
  include Races

  # Yields the controller in the middle of an action, and returns the response.
  def in_action(path = "/page")
    page(path) do
      yield self
      head :ok
    end
  end

  it "loads the session once, and keeps both writes" do
    in_action do |controller|
      session = controller.session
      stop_in(session.instance_variable_get(:@by).dup.tap { session.instance_variable_set(:@by, _1) }, :load_session)
      race(-> { session[:a] = 1 }, -> { session[:b] = 2 })
      expect(session.to_h.slice("a", "b")).to eq("a" => 1, "b" => 2)
    end
  end

  it "makes one flash" do
    in_action do |controller|
      stop_in(controller.request, :flash=)
      race(-> { controller.flash[:a] = 1 }, -> { controller.flash[:b] = 2 })
      expect(controller.flash.to_hash).to eq("a" => 1, "b" => 2)
    end
  end

  it "makes one cookie jar" do
    response = in_action do |controller|
      stop_in(controller.request, :cookie_jar=)
      race(-> { controller.send(:cookies)[:a] = "1" }, -> { controller.send(:cookies).signed[:b] = "2" })
    end
    expect(response.cookies.keys).to contain_exactly("a", "b")
  end

  it "makes the parameters once" do
    in_action do |controller|
      controller.params = nil
      stop_in(controller.request, :parameters)
      expect(race(*[-> { controller.params }] * 2).uniq(&:__id__).size).to eq 1
    end
  end

  it "converts nested parameters once, and keeps a change to them" do
    in_action("/page?pet[name]=Rex") do |controller|
      params = controller.params
      stop_in(params, :convert_value_to_parameters, at: :end)
      race(-> { params[:pet][:name] }, -> { params[:pet][:age] = 3 })
      expect(params[:pet].to_unsafe_h).to eq("name" => "Rex", "age" => 3)
    end
  end

  it "keeps a block's look-ups from changing those of the action" do
    in_action do |controller|
      formats = controller.formats
      lookup = -> { controller.lookup_context.disable_cache { (controller.formats = [:json]) && midway } }
      _, seen = race(lookup, -> { [controller.formats, controller.template_exists?("pages/flag", [], true)] })
      expect([seen, controller.formats]).to eq [[formats, true], formats]
    end
  end
end
