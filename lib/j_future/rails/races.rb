# frozen_string_literal: true

require_relative "../race_detector"

# Watches the application's own files in each request and job, and logs what races there.
class JFuture < BasicObject
  # The root is known once the application's class is open, and that class may then set another.
  %i[before_configuration before_initialize].each do |moment|
    ::ActiveSupport.on_load(moment, yield: true) { |app| Native.watch_folder(::File.join(app.root, "")) }
  end

  ::ActiveSupport::Executor.to_run { Native.begin_tracking }
  ::ActiveSupport::Executor.to_complete { Native.end_tracking }
  Native.log_races { |message| ::Rails.logger&.warn("#{RaceError}: #{message}") }
end
