# frozen_string_literal: true

# Loads the adapter that the environment names, and gives the settings of a database.
module DatabaseAdapter
  URL = ENV.fetch("J_FUTURE_DATABASE_URL")
  GEM = ENV.fetch("J_FUTURE_ADAPTER", nil)

  require GEM || "pg"

  def self.settings(name, **more)
    { url: "#{URL}_#{name}", **(GEM ? {} : { prepared_statements: false }), **more }
  end
end
