# frozen_string_literal: true

# Runs each example with futures and without, so that the program without them is the oracle.
module BothWays
  # The functions of JFuture, for a program that runs each block where it stands.
  module Plain
    def f(**) = yield
    def each_of(items, **, &block) = items.map(&block)
    def after(value, **) = yield(value)
  end

  module Wrapped
    def f(...) = JFuture.new(...)
    def each_of(...) = JFuture.map(...)
    def after(...) = JFuture.on_success(...)
  end

  def both_ways(&examples)
    { "without futures" => Plain, "with futures" => Wrapped }.each do |title, functions|
      context(title) do
        include functions
        class_exec(&examples)
      end
    end
  end
end
