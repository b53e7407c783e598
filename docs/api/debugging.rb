# frozen_string_literal: true

class JFuture < BasicObject
  # @!group Debugging

  # Describes what each pool is running and has queued. It waits for no future, and shows no value or argument.
  #
  # @return [String] a text for a person to read
  # @example
  #   JFuture::ExecutorFactory.create(name: :reports)
  #   JFuture.dump.include?("Pool reports")   # => true
  def self.dump; end

  # @!endgroup

  # Shows when the blocks of one piece of code were queued, and when they ran. It needs `require "j_future/timeline"`.
  class Timeline
    # Records the runs of the futures that the block makes, and of theirs. It returns as soon as the block does.
    #
    # @return [Timeline] the recorded runs
    # @raise [ArgumentError] if the block is missing
    # @example
    #   require "j_future/timeline"
    #   JFuture::Timeline.record { JFuture.map(1..3) { |n| n }.sum }.to_s[/\d+ runs/]   # => "3 runs"
    def self.record; end

    # Draws the timeline as text.
    #
    # @return [String] a line with a bar for each run
    # @example
    #   puts JFuture::Timeline.record { JFuture.new { 1 } + 1 }
    def to_s; end

    # Draws the timeline as a picture.
    #
    # @return [String] a whole SVG document
    # @example
    #   JFuture::Timeline.record { JFuture.new { 1 } + 1 }.to_svg.include?("<svg")   # => true
    def to_svg; end

    # Writes the timeline in the Trace Event format, which trace viewers read.
    #
    # @param ignored [Array] whatever a JSON library passes
    # @return [String] JSON, with one event for each run
    # @example
    #   JFuture::Timeline.record { JFuture.new { 1 } + 1 }.to_json.include?("traceEvents")   # => true
    def to_json(*ignored); end

    # Sums the timeline up.
    #
    # @return [String] one line
    # @example
    #   JFuture::Timeline.record { nil }.inspect.start_with?("#<JFuture::Timeline")   # => true
    def inspect; end
  end
end
