test:
<% %w[primary replica archive].each do |name| %>
  <%= name %>: <%= DatabaseAdapter.settings(name, pool: 5, checkout_timeout: 20, replica: name == "replica").to_json %>
<% end %>
