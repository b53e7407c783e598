<% threads = { min_threads: 10, max_threads: 10 } # for load_async %>
<%= Rails.env %>: <%= DatabaseAdapter.settings("demo", pool: Integer(ENV.fetch("CONNECTIONS", 20)), checkout_timeout: 60, **threads).to_json %>
