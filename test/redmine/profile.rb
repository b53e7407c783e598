# frozen_string_literal: true

require "tempfile"

# The share of the processor's time that goes to the gem, by sampling stacks with the JDK's Flight Recorder. A share
# does not swing with the machine's speed, as a time does. It leaves out the collector and the database.
class Profile
  PERIOD = java.time.Duration.of_millis(2)
  GEM = /\Ajfuture\.|\blib\.j_future\./
  RUBY = /RUBY\$|Interpreter/
  # The gem's frames that go on to the method which Rails has there, or to the application's block.
  PASSING_ON = /\.StandIn\b|\.BlockBody\.|invokeSuper|yieldTo/
  # JRuby does this work for a call with no hook too, but a hook may make it dearer. So it is counted apart.
  METHOD_ENTRY = /\Aorg\.jruby\.internal\.runtime\.methods\./

  def initialize(&work)
    @owners = Tempfile.create(%w[j_future .jfr]) do |file|
      path = java.nio.file.Path.of(file.path)
      record(path, &work)
      Java::JdkJfrConsumer::RecordingFile.read_all_events(path).map { |sample| owner(sample.stack_trace.frames) }
    end
  end

  def to_s
    own = @owners.grep(String)
    ["#{share(own.size)} of #{@owners.size} samples",
     *own.tally.max_by(3, &:last).map { |name, count| "    #{count} in #{name}" },
     "    with JRuby's entry into the hooked methods of Rails, #{share(@owners.compact.size)}"].join("\n")
  end

  private

  def share(count)
    part = count.fdiv(@owners.size)
    error = 1.96 * Math.sqrt(part * (1 - part) / @owners.size)
    format("%<part>.2f%% ± %<error>.2f", part: 100 * part, error: 100 * error)
  end

  def record(path)
    recording = Java::JdkJfr::Recording.new
    recording.enable("jdk.ExecutionSample").with_period(PERIOD)
    recording.start
    yield
    recording.dump(path)
  ensure
    recording.close
  end

  # The gem's innermost method, if the sample is of its work. What it asks of Rails or JRuby is its work too.
  def owner(frames)
    callees = []
    frames.each do |frame|
      name = frame.get_method.then { |method| "#{method.type.name}.#{method.name}" }
      return charge(name, callees) if name.match?(GEM)

      callees << name
    end
    nil
  end

  def charge(name, callees)
    return name unless name.match?(PASSING_ON)
    return if callees.any?(RUBY)

    name.include?("StandIn") && METHOD_ENTRY.match?(callees.last) ? :method_entry : name
  end
end
