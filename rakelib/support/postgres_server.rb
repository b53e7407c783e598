# frozen_string_literal: true

require "etc"
require "fileutils"
require "securerandom"
require "socket"
require "tmpdir"

# A throw-away PostgreSQL on loopback.
class PostgresServer
  PREFIX = "j_future"
  DATABASES = %w[primary replica archive demo].map { |name| "#{PREFIX}_#{name}" }.freeze

  # Yields a URL. Each database's is that URL, an underscore, and its name.
  def self.run(build, &block)
    # By default JRuby ends at SIGTERM with no ensure clause run, which would leave the server behind.
    previous = trap("TERM") { Thread.main.raise(SignalException.new("TERM")) }
    Dir.mktmpdir("j_future-postgres") { |directory| new(directory).run(build, &block) }
  ensure
    trap("TERM", previous)
  end

  def initialize(directory)
    @directory = directory
    @password = SecureRandom.hex
  end

  def run(build)
    install(build)
    create_databases
    port = TCPServer.open("127.0.0.1", 0) { |socket| socket.addr[1] }
    serving(port) { yield "postgresql://#{PREFIX}:#{@password}@127.0.0.1:#{port}/#{PREFIX}" }
  end

  private

  def path(name) = File.join(@directory, name)

  # PostgreSQL refuses to run as root.
  def owner = (Etc.getpwnam("nobody") if Process.euid.zero?)

  def install(build)
    @programs, @environment = build.install(path("build"))
    File.write(path("password"), @password)
    FileUtils.chown(owner.uid, owner.gid, [@directory, path("password")]) if owner
  end

  def command(program, *arguments)
    as_owner = owner ? ["setpriv", "--reuid=#{owner.uid}", "--regid=#{owner.gid}", "--clear-groups"] : []
    [*as_owner, "env", *@environment.map { |pair| pair.join("=") }, File.join(@programs, program), *arguments]
  end

  def create_databases
    execute("initdb", "--pgdata", path("data"), "--username", PREFIX, "--pwfile", path("password"), "--auth=md5",
            "--encoding=UTF8", "--no-locale", "--no-sync")
    execute("postgres", "--single", "-F", "-D", path("data"), "-c", "exit_on_error=on", "postgres",
            input: DATABASES.map { |name| "CREATE DATABASE #{name}\n" }.join)
  end

  def execute(*arguments, input: "")
    output = IO.popen(command(*arguments), "r+", err: %i[child out]) do |child|
      child.write(input)
      child.close_write
      child.read
    end
    raise "#{arguments.first} failed:\n#{output}" unless Process.last_status.success?
  end

  # The server stays a child in this process group, so that Ctrl-C reaches it too. Its JIT would need LLVM.
  def serving(port)
    options = ["-F", "-D", path("data"), "-h", "127.0.0.1", "-p", port.to_s, "-k", "", "-N", "200", "-c", "jit=off"]
    IO.popen(command("postgres", *options), err: %i[child out]) do |server|
      await_start(server)
      log = Thread.new { server.each_line { nil } }
      yield
    ensure
      Process.kill(:INT, server.pid)
      log&.join
    end
  end

  def await_start(server)
    lines = []
    started = server.each_line.any? { |line| (lines << line).last.include?("ready to accept connections") }
    raise "PostgreSQL did not start:\n#{lines.join}" unless started
  end
end
