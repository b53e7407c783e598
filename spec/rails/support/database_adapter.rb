# frozen_string_literal: true

# Loads the adapter that the environment names, and gives the settings of a database.
module DatabaseAdapter
  URL = ENV.fetch("J_FUTURE_DATABASE_URL", nil)
  GEM = ENV.fetch("J_FUTURE_ADAPTER", nil)

  require GEM || "pg" if URL

  def self.settings(name, **more)
    return { adapter: "h2", database: name, **more } unless URL

    { url: "#{URL}_#{name}", **(GEM ? {} : { prepared_statements: false }), **more }
  end
end
