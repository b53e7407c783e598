# frozen_string_literal: true

# Draws when each call ran, as one bar to a line.
class Timeline
  WIDTH = 50
  Bar = Struct.new(:label, :from, :to)

  def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)

  def initialize
    @start = Timeline.now
    @bars = Queue.new
  end

  def elapsed = Timeline.now - @start

  # Records a call that has just ended.
  def add(label, millis) = @bars << Bar.new(label, elapsed - millis, elapsed)

  def time(label)
    start = Timeline.now
    yield
  ensure
    add(label, Timeline.now - start)
  end

  def draw(span)
    Array.new(@bars.size) { @bars.pop }.sort_by(&:from).map do |bar|
      cells = (" " * (bar.from * WIDTH / span)) + ("#" * [(bar.to - bar.from) * WIDTH / span, 1].max)
      format("  %<label>-22s |%<cells>s| %<millis>4d ms", label: bar.label, cells: cells.ljust(WIDTH),
                                                          millis: bar.to - bar.from)
    end
  end
end
