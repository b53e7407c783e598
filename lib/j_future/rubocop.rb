# frozen_string_literal: true

# This runs wherever RuboCop does. So these files load no other part of the gem, and keep to the syntax of Ruby 2.6.
require "rubocop"
require_relative "rubocop/missing_await"
