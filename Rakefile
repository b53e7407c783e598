# frozen_string_literal: true

# The tasks are in rakelib/, one file to a topic.
require_relative "rakelib/support/rails_stack"
require_relative "rakelib/support/toolchain"

task default: :test
