# frozen_string_literal: true

require "rack"
require "socket"
require "j_future/testing"
require_relative "../examples/streaming_report"

RSpec.describe StreamingReport do
  let!(:log) { Queue.new }

  def body_of(rows) = Rack::Lint.new(described_class.new(rows, capacity: 2)).call(Rack::MockRequest.env_for("/")).last

  def endless_rows
    Enumerator.new do |rows|
      (1..).each { |n| (log << Thread.current) && (rows << "#{n}\n") }
    ensure
      gate.open
    end
  end

  it "streams every row" do
    expect(body_of(%W[a\n b\n c\n d\n]).to_enum.to_a).to eq %W[a\n b\n c\n d\n]
  end

  it "has no race" do
    expect(JFuture::Testing.strict! { body_of(%W[a\n b\n c\n d\n]).to_enum.count }).to eq 4
  end

  it "keeps the producer no further ahead than the channel's capacity" do
    body = body_of(endless_rows)
    producer = Array.new(3) { log.pop }.last
    wait_until_blocked(producer)
    expect(log).to be_empty
    body.close
  end

  it "stops the producer when the client goes away" do
    server = TCPServer.new("127.0.0.1", 0)
    client = TCPSocket.new("127.0.0.1", server.addr[1])
    writer = quiet_thread do
      connection = server.accept
      (body = body_of(endless_rows)).each { |row| connection.write(row) }
    ensure
      [body, connection, server].each(&:close)
    end
    expect(client.gets).to eq "1\n"
    client.close
    expect { writer.join }.to raise_error(satisfy { |error| error.is_a?(SystemCallError) || error.is_a?(IOError) })
    expect(gate.pass(:stopped)).to eq :stopped
  end

  it "stops a producer that is stuck in its slow source" do
    body = body_of(Enumerator.new do
      gate.pass
    rescue JFuture::CancelledError
      log << :stopped
    end)
    gate.arrival
    body.close
    expect(log.pop).to eq :stopped
  end

  it "breaks off when the producer fails" do
    expect { body_of(Enumerator.new { |rows| (rows << "a") && raise(IOError) }).to_enum.to_a }.to raise_error(IOError)
  end
end
