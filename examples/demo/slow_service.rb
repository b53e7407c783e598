# frozen_string_literal: true

require "net/http"

# An HTTP service on loopback: GET /<millis>/<text> answers with the text after that long.
class SlowService
  MILLISECONDS = java.util.concurrent.TimeUnit::MILLISECONDS

  # While this is true the service answers at once, which shortens a warm-up.
  attr_writer :hurry

  def initialize
    @stopping = java.util.concurrent.CountDownLatch.new(1)
    address = java.net.InetSocketAddress.new(java.net.InetAddress.loopback_address, 0)
    @threads = java.util.concurrent.Executors.new_cached_thread_pool(JFuture::DaemonThreadFactory.new)
    @server = com.sun.net.httpserver.HttpServer.create(address, 0)
    @server.executor = @threads
    @server.create_context("/") { |exchange| answer(exchange) }
    @server.start
  end

  def root = "http://127.0.0.1:#{@server.address.port}"
  def url(millis, text) = "#{root}/#{millis}/#{text}"
  def get(millis, text) = Net::HTTP.get(URI(url(millis, text)))

  # Answers the open requests at once. JRuby prints warnings if a thread still runs Ruby while it exits.
  def stop
    @stopping.count_down
    @threads.shutdown
    @threads.await_termination(5_000, MILLISECONDS)
    @server.stop(0)
  end

  private

  def answer(exchange)
    _, millis, text = exchange.request_uri.path.split("/")
    @stopping.await(Integer(millis), MILLISECONDS) unless @hurry
    exchange.send_response_headers(200, text.bytesize)
    exchange.response_body.write(text.to_java_bytes)
  rescue java.io.IOException
    nil # the client has gone
  ensure
    exchange.close
  end
end
