# frozen_string_literal: true

require_relative "rails_helper"
require_relative "../../examples/rails/server"

RSpec.describe "an application with tenants", :process do
  let(:app) { File.join(__dir__, "tenants") }

  describe "under Puma, with more threads than connections" do
    let(:requests) { Integer(ENV.fetch("TENANT_REQUESTS", 324)) }

    def visit(server, client)
      tenants = %w[acme globex initech umbrella]
      server.session do |http|
        (client...requests).step(8).map { |id| http.get("/check?id=#{id}&tenant=#{tenants[id / 5 % 4]}").code }
      end
    end

    it "shows each request and each of its blocks its own state, and closes its extra connections" do
      report = codes = nil
      settings = { app: File.join(app, "config.ru"), threads: 8, connections: 2, java: %w[-J-XX:TieredStopAtLevel=1] }
      output = ShopServer.run(**settings) do |server|
        codes = Array.new(8) { |client| Thread.new { visit(server, client) } }.flat_map(&:value)
        report = JSON.parse(server.session { |http| http.get("/report").body }, symbolize_names: true)
      end
      puts report, codes.tally if ENV.key?("TENANT_REQUESTS")
      expect(report[:crossings]).to eq({})
      expect(report).to include(checks: be > 4 * requests, most_connections: be > 2, connections: 2, busy: 0,
                                altered: 0, rows: [1, 1, 1, 1])
      expect(codes.tally).to eq({ "200" => requests }), output
      expect(output.lines.grep(/Error|j_future:/)).to match [/j_future: Blocks take turns.*SELECT enter/]
    end
  end

  describe "in a process of its own" do
    def findings(code)
      result = in_process("-r", "#{app}/application", "-r", "#{app}/tenant_checks", "-e", code)
      expect(result.err).not_to match(/Error|j_future:/)
      result.out.lines(chomp: true)
    end

    let(:right) do
      ["on_pool: acme globex", "after_its_request: acme globex", "without_tenant: public", "without_sql: 0",
       "in_transaction: acme acme acme",
       "on_other_tenants_thread: globex acme globex public globex"]
    end

    { "no initializer" => nil, "the recipe of 1.2 left in place" => "apartment_futures" }.each do |what, recipe|
      it "gives a block Apartment's tenant, and no connection until it runs SQL, with #{what}" do
        expect(findings(<<~RUBY)).to eq right
          require "#{app}/apartment"
          Tenants.instance.boot(#{recipe.inspect})
          see = -> { [Apartment::Tenant.current, Account.pick(:name)] }
          TenantChecks.new(switch: Apartment::Tenant.method(:switch), see: see).run
        RUBY
      end
    end

    it "is not harmed by the recipe of 1.2 for a schema and a setting" do
      expect(findings(<<~RUBY)).to eq right
        Tenants.instance.boot("tenant")
        see = -> { [Tenant.current, *Account.pick(:name, Arel.sql("current_setting('app.tenant')"))] }
        TenantChecks.new(switch: Tenant.method(:switch), see: see).run
      RUBY
    end
  end
end
