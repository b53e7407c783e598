# frozen_string_literal: true

require "fileutils"
require "logger"
require "yaml"
require "active_support"
require "active_support/testing/time_helpers"
require "database_adapter"

# Debian's Redmine, as in production, with the fixtures of its own tests. It runs in a copy of the unpacked source,
# because it writes into its directory.
module RedmineApplication
  extend ActiveSupport::Testing::TimeHelpers

  ROOT = ENV.fetch("REDMINE_ROOT")
  CONNECTIONS = 20

  class << self
    def unpack(source)
      FileUtils.cp_r(%w[app config config.ru db lib plugins public themes].map { |name| File.join(source, name) }, ROOT)
      FileUtils.cp_r(File.join(source, "test/fixtures"), ROOT)
      settings = DatabaseAdapter.settings("demo", pool: CONNECTIONS).transform_keys(&:to_s)
      # Pages must not depend on which programs the machine has.
      { database: settings, configuration: { "imagemagick_convert_command" => "false", "gs_command" => "false" } }
        .each { |name, values| File.write(File.join(ROOT, "config/#{name}.yml"), { "production" => values }.to_yaml) }
    end

    # The block runs where an application's Gemfile would load its gems.
    def boot(&gems)
      ENV.update("RAILS_ENV" => "production", "SECRET_KEY_BASE" => "not a secret", "BUNDLE_GEMFILE" => "none")
      bundler = Object.const_set(:Bundler, Module.new)
      bundler.define_singleton_method(:require) { |*| RedmineApplication.require_gems(&gems) }
      require File.join(ROOT, "config/application")
      Rails.configuration.before_initialize { |app| configure(app.config) }
      Rails.application.initialize!
      # Pages say how long ago things were, and the fixtures' dates count back from today.
      travel_to(Time.utc(2025, 6, 15, 12))
    end

    # Redmine runs as in production, so the race detector has to be asked for.
    def require_gem(races:)
      require "j_future"
      require "j_future/rails/races" if races
    end

    def require_gems
      %w[addressable/uri marcel mini_mime propshaft rouge].each { |name| require name }
      yield if block_given?
    end

    def fill_database
      require "active_record/fixtures"
      ActiveRecord::Migration.verbose = false
      ActiveRecord::MigrationContext.new(File.join(ROOT, "db/migrate")).migrate
      ActiveRecord::Base.descendants.each(&:reset_column_information)
      fixtures = File.join(ROOT, "fixtures")
      ActiveRecord::FixtureSet.create_fixtures(fixtures, Dir.glob("*.yml", base: fixtures).map { _1.chomp(".yml") })
      Setting.text_formatting = "textile"
      Setting.rest_api_enabled = "1"
      Setting.login_required = "0"
      # The clock stands still, and Redmine drops its cache of settings while any has been changed "now".
      Setting.update_all(updated_on: 1.day.ago)
    end

    private

    def configure(config)
      config.eager_load = false
      config.hosts.clear
      config.action_dispatch.show_exceptions = :rescuable
      config.assets.redmine_detect_update = false
    end
  end
end
