# frozen_string_literal: true

require "rails/generators"
require "j_future"

class JFuture < BasicObject
  # bin/rails generate j_future:install
  class InstallGenerator < ::Rails::Generators::Base
    source_root ::File.expand_path("templates", __dir__)
    desc "Writes config/initializers/j_future.rb, with a pool for the database and one for HTTP calls."

    def create_initializer = copy_file("j_future.rb", "config/initializers/j_future.rb")
  end
  private_constant :InstallGenerator
end
