<%= Rails.env %>: <%= DatabaseAdapter.settings("demo", pool: Integer(ENV.fetch("CONNECTIONS", 5)), checkout_timeout: 60).to_json %>
