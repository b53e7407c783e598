# frozen_string_literal: true

require "net/http"

# Another company's HTTP service, which takes 20 ms for each answer.
module Partner
  def self.get(text) = Net::HTTP.get(URI("#{ENV.fetch("PARTNER_URL")}/20/#{text}"))
end

# A service object. Its HTTP call needs the result of its query.
module Recommendation
  def self.call = Partner.get("#{Product.best_of("games").first.name.parameterize}-for-#{Current.user}")
end

# One page of a query, two HTTP calls, a service object and a partial that makes a call of its own, in four ways.
class DashboardsController < ActionController::Base
  WAYS = %w[sequence load_async promises futures].index_with { |way| :"with_#{way}" }.freeze

  helper { def reviews = Partner.get("reviews-for-#{Current.user}") }
  before_action { Current.user = "ada" }

  def show = render(:show, locals: send(WAYS.fetch(params[:way])))

  # What the futures of this one request did, whatever else the server is busy with.
  def timeline
    recorded = JFuture::Timeline.record { render_to_string(:show, locals: with_futures) }
    render json: { text: recorded.to_s, svg: recorded.to_svg }
  end

  private

  def books = Product.best_of("books")
  def reviews = render_to_string(partial: "reviews")

  def with_sequence(products = books.load)
    { products:, weather: Partner.get("sunny"), rate: Partner.get("1.08"), tip: Recommendation.call, reviews: }
  end

  # Only the first query can go ahead, because the service object needs the result of its own at once.
  def with_load_async = with_sequence(books.load_async)

  # A controller is not safe to render on from another thread, so the partial gets a renderer of its own.
  def with_promises
    { products: Promised.future { books.load },
      weather: Promised.future { Partner.get("sunny") },
      rate: Promised.future { Partner.get("1.08") },
      tip: Promised.future { Recommendation.call },
      reviews: Promised.future { DashboardsController.render(partial: "reviews") } }.transform_values(&:value!)
  end

  def with_futures
    { products: JFuture.new(executor: :db) { books },
      weather: JFuture.new(executor: :http) { Partner.get("sunny") },
      rate: JFuture.new(executor: :http) { Partner.get("1.08") },
      tip: JFuture.new(executor: :db) { Recommendation.call },
      reviews: JFuture.new(executor: :http) { reviews } }
  end
end
