# frozen_string_literal: true

# Counts primes on a two-member Hazelcast cluster, and loses a member on the way. Run it with `bin/rake cluster`.
# Both members live in this JVM and talk over loopback only.
require "j_future"
require "jruby"
require "securerandom"
require "socket"
require "hazelcast.jar"
require "count_primes.jar"

SLICE = 25_000
SLICES = 8
PRIMES_BELOW_200_000 = 17_984
SETTINGS = { "hazelcast.phone.home.enabled" => "false", "hazelcast.socket.bind.any" => "false",
             "hazelcast.local.localAddress" => "127.0.0.1", "hazelcast.logging.type" => "none",
             "hazelcast.wait.seconds.before.join" => "0" }.freeze

def start_member(cluster_name, port, ports)
  config = com.hazelcast.config.Config.new.set_cluster_name(cluster_name)
  config.class_loader = JRuby.runtime.jruby_class_loader
  SETTINGS.each { |name, value| config.set_property(name, value) }
  confine_to_loopback(config.network_config.set_port(port).set_port_auto_increment(false), ports)
  com.hazelcast.core.Hazelcast.new_hazelcast_instance(config)
end

def confine_to_loopback(network, ports)
  network.interfaces.set_enabled(true).add_interface("127.0.0.1")
  network.join.multicast_config.enabled = false
  network.join.auto_detection_config.enabled = false
  network.join.tcp_ip_config.set_enabled(true).members = ports.map { |port| "127.0.0.1:#{port}" }
end

ports = Array.new(2) { TCPServer.new("127.0.0.1", 0) }.map { |server| server.addr[1].tap { server.close } }
cluster_name = SecureRandom.hex
begin
  survivor, doomed = ports.map { |port| start_member(cluster_name, port, ports) }
  members = [survivor, doomed].map { |instance| instance.cluster.local_member }
  abort "The members did not find each other" unless survivor.cluster.members.size == 2

  engine = survivor.get_executor_service("primes")
  count_on = lambda do |member, slice|
    task = Java::JfutureExamples::CountPrimes.new(slice * SLICE, (slice + 1) * SLICE)
    JFuture.from(engine.submit_to_member(task, member))
  end

  redone = Queue.new
  counts = []
  SLICES.times do |slice|
    # Half way, once the member has shown that it works, it is stopped.
    JFuture.await(counts.fetch(1), timeout_millis: 60_000) && doomed.lifecycle_service.terminate if slice == SLICES / 2
    counts << JFuture.recover(count_on.call(members[slice % 2], slice)) do |error|
      redone << "slice #{slice} was redone after #{error.class}"
      count_on.call(members.first, slice)
    end
  end
  total = JFuture.await(JFuture.all(counts), timeout_millis: 120_000).sum
ensure
  com.hazelcast.core.Hazelcast.shutdown_all
end

abort "Nothing had to be recovered" if redone.empty?
abort "Counted #{total} primes, not #{PRIMES_BELOW_200_000}" unless total == PRIMES_BELOW_200_000
puts Array.new(redone.size) { redone.pop }.sort, "#{total} primes below #{SLICE * SLICES}"
