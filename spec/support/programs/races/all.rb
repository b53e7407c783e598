# frozen_string_literal: true

require "monitor"
require "set"
require "socket"
require "tmpdir"
require_relative "cases"
require_relative "random_runs"
require "j_future/testing"
%w[subjects racy unshared ordered].each { |name| require_relative name }
