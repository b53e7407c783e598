# frozen_string_literal: true

class JFuture < BasicObject
  # A block has read thread state that could not be copied for it.
  class ContextError < ::StandardError
    PLACES = { "locals" => "Thread.current[%p]", "variables" => "the thread variable %p" }.freeze
    # The frames of a library's own reader, whose caller is the line that the user needs to see.
    READERS = %r{/(isolated_execution_state|attribute_accessors_per_thread|state/concurrent_locals|\w+_local_var)\.rb:}
    private_constant :PLACES, :READERS

    Native.on_held_back_read do |table, key, reason, backtrace, cause|
      place, name = PLACES.key?(table) ? [format(PLACES[table], key), key] : RailsKeys.describe(key)
      frames = backtrace.drop_while { |frame| READERS.match?(frame) }
      error = new(<<~TEXT.tr("\n", " ").strip)
        A block has read #{place} at #{frames.first.to_s.sub(/:in [`'].*/, "")}, but did not get its creator's value,
        which #{reason}. If blocks may share that object, call JFuture.carry(#{name.inspect}).
        If they can do without it, call JFuture.withhold(#{name.inspect}).
      TEXT
      error.set_backtrace(frames)
      raise error, cause: cause
    end
  end
end
