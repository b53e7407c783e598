# frozen_string_literal: true

RSpec.describe "bin/rails generate j_future:install", :process do
  files = {
    "bin/rails" => <<~RUBY,
      APP_PATH = File.expand_path("../config/application", __dir__)
      require "logger"
      require "rails/commands"
    RUBY
    "config/environment.rb" => <<~RUBY,
      require_relative "application"
      Rails.application.initialize!
    RUBY
    "config/application.rb" => <<~RUBY,
      require "rails"
      require "action_controller/railtie"
      require "j_future"
      class Fresh < Rails::Application
        config.root = File.expand_path("..", __dir__)
        config.eager_load = false
        config.secret_key_base = "not a secret"
      end
    RUBY
    "check.rb" => <<~RUBY
      JFuture.await(JFuture.new(executor: :http) { Thread.current[:left] = true })
      p JFuture.await(JFuture.new(executor: :http) { Thread.current[:left] })
      puts ActionController::Base.render(inline: "<%= @admin ? :admin : :guest %>",
                                         assigns: { admin: JFuture.new(executor: :db) { nil } })
    RUBY
  }

  it "writes an initializer that an application boots with" do
    Dir.mktmpdir do |root|
      files.each do |name, text|
        FileUtils.mkdir_p(File.dirname(path = File.join(root, name)))
        File.write(path, text)
      end
      generated = in_process("-C", root, "bin/rails", "generate", "j_future:install")
      expect(generated.out).to include("create  config/initializers/j_future.rb"), generated.out + generated.err
      booted = in_process("-C", root, "bin/rails", "runner", "check.rb")
      expect(booted.out).to eq("nil\nguest\n"), booted.out + booted.err
      expect(booted.err).not_to include "j_future:"
    end
  end
end
