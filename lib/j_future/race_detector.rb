# frozen_string_literal: true

require "monitor"
require "rbconfig"

# Loads the race detector, which watches no file until it is told to. Production never requires this file.
class JFuture < BasicObject
  folders = [__dir__, *::RbConfig::CONFIG.values_at("rubylibdir", "sitedir", "vendordir")]
  if defined?(::Gem.path)
    # The project may itself be a gem, or have engines of its own.
    gems = ::Gem.loaded_specs.values.map(&:full_gem_path).reject { |path| "#{path}/".start_with?("#{::Dir.pwd}/") }
    folders += ::Gem.path + gems
  end

  Native.load_race_detector
  Native.leave_unwatched(folders.compact.reject(&:empty?).map { |folder| ::File.join(folder, "") })
  Native.note_pooled("ActiveRecord::ConnectionAdapters::AbstractAdapter")
end
