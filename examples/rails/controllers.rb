# frozen_string_literal: true

# One page of five queries, in three ways.
class PagesController < ActionController::API
  WAYS = {
    "sequence" => ->(shelf) { Product.best_of(shelf).load },
    "load_async" => ->(shelf) { Product.best_of(shelf).load_async },
    "futures" => ->(shelf) { JFuture.new(executor: :db) { Product.best_of(shelf) } }
  }.freeze

  # As older code does, which then keeps the connection to the request's end.
  before_action(if: -> { params[:hold] }) { Product.lease_connection }

  def show = render(json: names)

  # What the futures of this one request did, whatever else the server is busy with.
  def timeline
    recorded = JFuture::Timeline.record { names }
    render json: { text: recorded.to_s, svg: recorded.to_svg }
  end

  private

  def names = Product::SHELVES.map(&WAYS.fetch(params[:way])).map { |products| products.map(&:name) }
end

# Answers at once, and leaves the work to a future.
class VisitsController < ActionController::API
  def create
    visitor = params[:visitor]
    JFuture.new(executor: :db) do
      sleep 1 # a slow service
      Visit.create!(visitor: visitor)
    end
    head :accepted
  end
end
