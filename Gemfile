# frozen_string_literal: true

# For machines without apt-get, and for a Rails that Debian lacks; otherwise the scripts unpack Debian's packages.
source Gem.default_sources.first

gemspec

rails = ENV.fetch("J_FUTURE_RAILS", "7.2")

gem "cancancan"
gem "concurrent-ruby"
gem "concurrent-ruby-edge"
gem "graphql"
gem "irb"
gem "jbuilder"
gem "puma", ">= 6.6"
gem "rails", "~> #{rails}.0"
gem "rake"
gem "request_store"
gem "rspec", "~> 3.12"
gem "rspec-rails"
gem "sentry-ruby"
gem "sequel", "~> 5.63"
gem "sinatra"
gem "yard"

# Its major version names the Rails: 72 for 7.2.
gem ENV.fetch("J_FUTURE_ADAPTER", "activerecord-jdbcpostgresql-adapter"), ">= #{rails.delete(".")}.0.a"
