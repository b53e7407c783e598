# frozen_string_literal: true

# What a request knows about its visitor.
class Current < ActiveSupport::CurrentAttributes
  attribute :user
end

# concurrent-ruby, set up as Rails' guide on threads asks: each block runs inside the executor.
module Promised
  POOL = Concurrent::FixedThreadPool.new(10)

  # Nothing carries the request's state to the block, so this passes on the one attribute that the pages use.
  def self.future(&block)
    Concurrent::Promises.future_on(POOL, Current.user) do |user|
      Rails.application.executor.wrap { Current.set(user: user, &block) }
    end
  end
end

# One page of five queries, in four ways.
class PagesController < ActionController::API
  WAYS = {
    "sequence" => ->(shelves) { shelves.map { |shelf| Product.best_of(shelf).load } },
    "load_async" => ->(shelves) { shelves.map { |shelf| Product.best_of(shelf).load_async } },
    "promises" => ->(shelves) { shelves.map { |shelf| Promised.future { Product.best_of(shelf).load } }.map(&:value!) },
    "futures" => ->(shelves) { shelves.map { |shelf| JFuture.new(executor: :db) { Product.best_of(shelf) } } }
  }.freeze

  # As older code does, which then keeps the connection to the request's end.
  before_action(if: -> { params[:hold] }) { Product.lease_connection }

  def show = render(json: WAYS.fetch(params[:way]).call(Product::SHELVES).map { |products| products.map(&:name) })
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
