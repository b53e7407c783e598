# frozen_string_literal: true

require "net/http"

# The shop, or another application, under Puma, in a process of its own, on a free port of loopback.
class ShopServer
  JRUBY = File.expand_path("../../bin/jruby", __dir__)
  PUMA = 'require "puma/cli"; Puma::CLI.new(ARGV).run'

  # Yields the server, and returns all that it has printed once it has ended.
  def self.run(threads:, connections:, java: [], env: {}, app: File.join(__dir__, "config.ru"))
    command = [JRUBY, *java, "-e", PUMA, "--", "--bind", "tcp://127.0.0.1:0", "--threads", "#{threads}:#{threads}",
               "--environment", "production", app]
    IO.popen({ "CONNECTIONS" => connections.to_s, **env }, command, err: %i[child out]) do |process|
      server = new(process)
      yield server
      server.stop
    ensure
      Process.kill(:KILL, process.pid) unless server&.stopped?
    end
  end

  def initialize(process)
    @process = process
    @output = +""
    listening = process.each_line.find { |line| (@output << line) && line.include?("Listening on") }
    raise "Puma did not start:\n#{@output}" unless listening

    @port = Integer(listening[/:(\d+)$/, 1])
    @rest = Thread.new { process.read }
  end

  # One connection, kept alive.
  def session(&block) = Net::HTTP.start("127.0.0.1", @port, nil, read_timeout: 120, &block)

  # Sends SIGTERM, as a deployment does, and waits.
  def stop
    Process.kill(:TERM, @process.pid)
    @output + @rest.value
  end

  def stopped? = !@rest.alive?
end
