# frozen_string_literal: true

# Draws when each block ran, from the events of JFuture.subscribe.
class Timeline
  WIDTH = 50
  Bar = Struct.new(:label, :from, :to)

  attr_reader :millis

  def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)

  def record
    @start = Timeline.now
    @bars = Queue.new
    subscription = JFuture.subscribe { |event| add(event) }
    yield.tap { @millis = elapsed }
  ensure
    subscription.unsubscribe
  end

  def draw(span)
    Array.new(@bars.size) { @bars.pop }.sort_by(&:from).map do |bar|
      cells = (" " * (bar.from * WIDTH / span)) + ("#" * [(bar.to - bar.from) * WIDTH / span, 1].max)
      format("  %<label>-20s |%<cells>s| %<millis>4d ms", label: bar.label, cells: cells.ljust(WIDTH),
                                                          millis: bar.to - bar.from)
    end
  end

  private

  def elapsed = Timeline.now - @start

  def add(event)
    @bars << Bar.new("#{variable_at(event.source)} (#{event.executor})", elapsed - event.run_millis,
                     elapsed)
  end

  # A bar is named after the variable that its future is assigned to.
  def variable_at(source)
    file, _, line = source.rpartition(":")
    File.readlines(file).fetch(Integer(line) - 1)[/(\w+) = /, 1]
  end
end
