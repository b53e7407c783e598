# frozen_string_literal: true

require "tempfile"

# The share of the processor's time that goes to the gem, by sampling stacks with the JDK's Flight Recorder. A share
# does not swing with the machine's speed, as a time does. It leaves out the collector and the database.
class Profile
  PERIOD = java.time.Duration.of_millis(2)
  GEM = /\Ajfuture\.|\blib\.j_future\./
  RUBY = /RUBY\$|Interpreter/
  # The gem's frames that go on to the method which Rails has there, or to the application's block.
  PASSING_ON = /\.StandIn\b|invokeSuper|yieldTo/

  def initialize(&work)
    @owners = Tempfile.create(%w[j_future .jfr]) do |file|
      path = java.nio.file.Path.of(file.path)
      record(path, &work)
      Java::JdkJfrConsumer::RecordingFile.read_all_events(path).map { |sample| owner(sample.stack_trace.frames) }
    end
  end

  def to_s
    share = @owners.compact.size.fdiv(@owners.size)
    error = 1.96 * Math.sqrt(share * (1 - share) / @owners.size)
    [format("%<share>.2f%% ± %<error>.2f of %<count>d samples", share: 100 * share, error: 100 * error,
                                                                count: @owners.size),
     *@owners.compact.tally.max_by(3, &:last).map { |name, count| "    #{count} in #{name}" }].join("\n")
  end

  private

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
    in_ruby = false
    frames.each do |frame|
      name = frame.get_method.then { |method| "#{method.type.name}.#{method.name}" }
      return (name unless in_ruby && name.match?(PASSING_ON)) if name.match?(GEM)

      in_ruby ||= name.match?(RUBY)
    end
    nil
  end
end
