# frozen_string_literal: true

# Two Rails pages, each served by Puma in four ways. Run it with `bin/rake demo:rails`.
require "j_future"
require "json"
require_relative "demo/picture"
require_relative "demo/progress"
require_relative "demo/slow_service"
require_relative "rails/server"

PAGES = { "page" => "Five queries", "dashboard" => "Mixed work" }.freeze
WAYS = { "sequence" => "In sequence", "load_async" => "With load_async", "promises" => "With concurrent-ruby",
         "futures" => "With futures" }.freeze
WARM_UP = Integer(ENV.fetch("DEMO_WARM_UP", 300))
ROUNDS = Integer(ENV.fetch("DEMO_ROUNDS", 51))

# Requests each page in each way. The ways take turns, so that noise falls on all alike.
class Client
  attr_reader :bodies

  def initialize(http)
    @http = http
    @bodies = {}
  end

  # Gives the milliseconds that each page took in each way.
  def round(number) = PAGES.keys.product(WAYS.keys.rotate(number)).to_h { |request| [request, millis(*request)] }

  private

  def millis(page, way)
    start = Progress.now
    response = @http.get("/#{page}/#{way}")
    seconds = Progress.now - start
    abort "/#{page}/#{way} answered #{response.code}" unless response.code == "200"
    abort "/#{page}/#{way} differs:\n#{response.body}" unless response.body == (@bodies[page] ||= response.body)
    seconds * 1000
  end
end

$stdout.sync = true
puts "Starting Rails under Puma"
partner = SlowService.new
rounds = []
timeline = nil
ShopServer.run(threads: 5, connections: 35, env: { "PARTNER_URL" => partner.root }) do |server|
  server.session do |http|
    client = Client.new(http)
    partner.hurry = true
    Progress.times(WARM_UP, "Warming up the JVM") { |number| client.round(number) }
    partner.hurry = false
    Progress.times(ROUNDS, "Measuring") { |number| rounds << client.round(number) }
    puts "", "All four ways give the same pages:", *client.bodies.values
    # The first one pays for loading classes.
    2.times { timeline = JSON.parse(http.get("/timeline").body) }
  end
ensure
  partner.stop
end

puts "", "Medians of #{ROUNDS} requests each, after #{WARM_UP} to warm up:",
     PAGES.values.map { |title| title.rjust(14) }.join.rjust(48)
WAYS.each do |way, title|
  medians = PAGES.keys.map { |page| rounds.map { |round| round.fetch([page, way]) }.sort[ROUNDS / 2] }
  puts title.ljust(20) + medians.map { |millis| format("%11.1f ms", millis) }.join
end
puts "", "The mixed page with futures:", timeline.fetch("text")
Picture.write("rails_demo", timeline.fetch("svg"))
