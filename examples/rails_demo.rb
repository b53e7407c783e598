# frozen_string_literal: true

# One Rails page of five 5 ms queries, served by Puma in three ways. Run it with `bin/rake demo:rails`.
require "json"
require_relative "demo/picture"
require_relative "rails/server"

WAYS = { "sequence" => "In sequence", "load_async" => "With load_async", "futures" => "With futures" }.freeze
WARM_UP = Integer(ENV.fetch("DEMO_WARM_UP", 500))
ROUNDS = 51

def now_millis = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)

puts "Starting Puma, and warming it up"
pages = []
timeline = nil
times = WAYS.transform_values { [] }
ShopServer.run(threads: 5, connections: 20) do |server|
  server.session do |http|
    # The ways take turns, so that noise falls on all alike.
    (WARM_UP + ROUNDS).times do |round|
      WAYS.keys.rotate(round).each do |way|
        start = now_millis
        response = http.get("/page/#{way}")
        times[way] << (now_millis - start)
        abort "#{way} answered #{response.code}" unless response.code == "200"
        pages |= [response.body]
      end
    end
    # The first one pays for loading classes.
    2.times { timeline = JSON.parse(http.get("/timeline/futures").body) }
  end
end

abort "The pages differ:\n#{pages.join("\n")}" unless pages.one?
puts "All three ways give #{pages.first}", "", "Medians of #{ROUNDS} requests each, after #{WARM_UP} to warm up:"
WAYS.each do |way, title|
  puts format("%<title>-17s %<millis>5.1f ms", title: "#{title}:", millis: times[way].last(ROUNDS).sort[ROUNDS / 2])
end
puts "", "One request with futures:", timeline.fetch("text")
Picture.write("rails_demo", timeline.fetch("svg"))
