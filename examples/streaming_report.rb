# frozen_string_literal: true

require "j_future"

# A Rack application that streams rows from a slow producer. The channel's capacity is the back-pressure: the
# producer is never more than that far ahead of the client.
class StreamingReport
  # The server calls `each` to write the rows, and `close` when it is done or the client has gone.
  class Body
    def initialize(rows, capacity)
      @channel = JFuture::Channel.new(capacity)
      @producer = JFuture.new(interruptible: true) { rows.each { |row| @channel.push(row) } && nil }
      # Not in an ensure clause of the producer, which would not run if it were cancelled before it started.
      @producer.on_complete { @channel.close }
    end

    # A producer that failed raises here, so that the server breaks off and the report does not look complete.
    def each(&block)
      @channel.each(&block)
      JFuture.await(@producer)
    end

    def close = JFuture.cancel(@producer)
  end

  def initialize(rows, capacity: 4)
    @rows = rows
    @capacity = capacity
  end

  def call(_env) = [200, { "content-type" => "text/csv" }, Body.new(@rows, @capacity)]
end
