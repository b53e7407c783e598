# frozen_string_literal: true

require_relative "rails_helper"
require_relative "../../examples/rails/server"

RSpec.describe "an application under Puma", :process do
  def serve(**options, &block) = ShopServer.run(java: %w[-J-XX:TieredStopAtLevel=1], **options, &block)

  def visitors
    stub_const("DemoVisit", Class.new(ActiveRecord::Base) { self.table_name = "visits" })
    DemoVisit.establish_connection(DatabaseAdapter.settings("demo"))
    DemoVisit.pluck(:visitor)
  ensure
    DemoVisit.remove_connection
  end

  it "serves more threads than it has connections, also where each request holds one" do
    output = serve(threads: 8, connections: 2) do |server|
      expected = server.session { |http| http.get("/page/sequence").body }
      expect(JSON.parse(expected).map(&:size)).to eq [3] * 5
      %w[/page/futures /page/futures?hold=1].each do |path|
        clients = Array.new(8) { Thread.new { server.session { |http| Array.new(5) { http.get(path).body } } } }
        expect(clients.flat_map(&:value)).to eq [expected] * 40
      end
    end
    expect(output).not_to match(/Error|j_future:/)
  end

  it "finishes the work that is running or queued at SIGTERM" do
    names = Array.new(25) { |n| "visitor#{n}" }
    output = serve(threads: 2, connections: 4) do |server|
      codes = server.session { |http| names.map { |name| http.post("/visits", "visitor=#{name}").code } }
      expect(codes).to all(eq("202"))
    end
    expect([visitors, output]).to match [match_array(names), satisfy { |text| !text.include?("j_future:") }]
  end
end
