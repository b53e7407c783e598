# frozen_string_literal: true

# For machines without apt-get; elsewhere the scripts unpack Debian's packages of the same gems.
source Gem.default_sources.first

gemspec

gem "concurrent-ruby"
gem "concurrent-ruby-edge"
gem "rails", "~> 6.1.7"
gem "rake"
gem "rspec", "~> 3.12"
gem "sequel", "~> 5.63"
