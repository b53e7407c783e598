# frozen_string_literal: true

require_relative "context_error"
require_relative "rails_keys"

# A block gets a copy of all its creator's thread state. This file lists the exceptions. They go by name, so they hold
# whenever a library is loaded, and load none.
class JFuture < BasicObject
  def self.carry(key, *keys) = RailsKeys.treat(:shallow, [key, *keys])
  def self.withhold(key, *keys) = RailsKeys.treat(:nothing, [key, *keys])

  # These objects are values, are code, or are meant to exist only once.
  %w[Numeric Time Date Range Regexp MatchData Encoding Pathname Process::Status Exception Module Proc Method
     UnboundMethod Singleton JFuture RSpec::Mocks::TestDouble].each { |name| Native.share_instances(name) }

  # These say what the thread is in the middle of inspecting, and what it has taken from a ConnectionPool.
  Native.treat_keys(:stays, "__recursive_key__", "__inspect_key__", "pool-*")
  Native.treat_keys(:same, "DRb", "current_spec", "i18n_fallbacks")

  # Gems such as PaperTrail keep a Hash of their own in the store, and change it in place.
  Native.treat_keys(:parts, "request_store")
  Native.treat_keys(:custom, "sentry_hub", &:clone)

  # Setting a locale changes the config in place. In an action it is Action View's proxy, whose copy would still write
  # to the original.
  Native.treat_keys(:custom, "i18n_config") do |config|
    Native.copy_parts(config.respond_to?(:original_config) ? config.original_config : config)
  end

  # An expectation that fails in a block must fail its future, because aggregate_failures may be over by then.
  Native.treat_keys(:custom, "__rspec") { |data| data.except(:failure_notifier) }
end
