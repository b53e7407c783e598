# frozen_string_literal: true

# Transactional tests with the guide's own lines for Minitest, which spec/rails/strict_spec.rb runs.
require "minitest/autorun"
require_relative "config/application"
Rails.application.boot
require "active_support/test_case"
require "active_record/fixtures"

guide = File.read(File.expand_path("../../../docs/guide.md", __dir__), encoding: "UTF-8")
TOPLEVEL_BINDING.eval(guide[%r{^# test/test_helper.rb\n.*?(?=^```)}m])

class StrictTest < ActiveSupport::TestCase
  include ActiveRecord::TestFixtures

  setup { assert_equal 1, Person.count }

  test("a late write") { assert_not JFuture.new(delay_millis: 200) { Person.create!(name: "future") }.is_done? }
  test("an unread assertion") { JFuture.new { assert_equal 1, 2 } }

  test "a key that is held back" do
    Thread.current[:client] = Mutex.new
    JFuture.new { Thread.current[:client].synchronize { Person.create!(name: "client") } }
  end
end

Minitest.after_run { puts "people left: #{JFuture.await(JFuture.new(delay_millis: 400) { Person.count })}" }
