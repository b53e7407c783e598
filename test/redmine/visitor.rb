# frozen_string_literal: true

require "rack/test"

# Someone who looks at Redmine's pages: one of the fixtures' users, or nobody.
class Visitor
  include Rack::Test::Methods

  PATHS = %w[/ /issues/1 /issues/2 /issues/3 /issues/4 /issues/999 /issues/3.json?include=journals,relations /issues
             /projects/ecookbook /projects/onlinestore /projects/ecookbook/issues/report /users/2 /users/3 /users/2.json
             /versions/2 /news /news/1 /projects/ecookbook/boards/1 /boards/1/topics/1 /time_entries].freeze

  # What differs from one response to the next in the stock Redmine.
  RANDOM = [/(?<=name="authenticity_token" value="|name="csrf-token" content=")[^"]+/, /(?<=form-|_form_)\h{8}\b/,
            /(?<=name=")[\w-]+-\h{8}(?=")/].freeze

  # The fixtures' passwords.
  def self.all = [new(nil, nil), new("jsmith", "jsmith"), new("admin", "admin")]

  # Redmine ends all but ten of a user's sessions, and cannot tell the oldest while the clock stands still.
  def self.lasting
    Token.add_action(:session, max_instances: 1_000, validity_time: nil)
    new("jsmith", "jsmith")
  end

  # Each response by its visitor and path.
  def self.tour(visitors) = visitors.product(PATHS).to_h { |one, path| ["#{one.name} #{path}", one.see(path)] }

  attr_reader :name

  def initialize(login, password)
    @name = login || "nobody"
    return unless login

    token = get("/login").body[/name="authenticity_token" value="([^"]+)"/, 1]
    answer = post("/login", username: login, password:, authenticity_token: token)
    raise "#{login} cannot sign in" unless answer.redirect?
  end

  def app = Rails.application

  def see(path)
    response = get(path)
    [response.status, response.location, RANDOM.reduce(response.body) { |text, random| text.gsub(random, "…") }]
  end
end
