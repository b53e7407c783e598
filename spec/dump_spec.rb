# frozen_string_literal: true

require "pp" # rubocop:disable Lint/RedundantRequireStatement

RSpec.describe "looking at what is stuck" do
  let!(:name) { new_name }
  let!(:pool) { new_pool(2, name: name) }

  def line(number) = "#{__FILE__}:#{number}"
  def part(of = name, dump = JFuture.dump) = dump[/^Pool #{of}\b.*\n(?: .*\n)*/]
  def fetch_from_afar = gate.pass

  # Returns once the block, which must wait, has begun to.
  def stuck(**options, &block)
    threads = Queue.new
    JFuture.new(executor: pool, **options) { (threads << Thread.current) && block.call }
    wait_until_blocked(threads.pop)
  end

  describe "JFuture.dump" do
    it "shows a pool's limits and counts, where each block stands, and what is queued by its source" do
      first = __LINE__ + 1
      2.times { on(pool) { fetch_from_afar } }
      2.times { wait_until_blocked(gate.arrival) }
      3.times { on(pool) { 1 } }
      on(pool) { 2 }
      expect(part.lines(chomp: true).grep_v(/^    at /)).to eq [
        "Pool #{name} (core_pool_size: 2, max_pool_size: 2, queue_size: 1000000) " \
        "pool_size: 2, active: 2, queued: 4, completed: 0, rejected: 0",
        "  2 running: #{line(first)}", "    on j_future-#{name}-1, j_future-#{name}-2",
        "  3 queued: #{line(first + 2)}", "  1 queued: #{line(first + 3)}"
      ]
      expect(part).to match(/^    at #{__FILE__}:\d+:in '(\S+#)?fetch_from_afar'$/)
    end

    it "names what a block waits for: with a timeout too, in a scope, and behind a combinator" do
      late = JFuture.new(delay_millis: 3_600_000) { 1 }
      stuck { await(JFuture::Promise.new.future, timeout_millis: 3_600_000) }
      stuck { JFuture.scope { JFuture.all(1, late).size } }
      delayed = "the block at #{line(__LINE__ - 3)} on pool default (delayed)"
      expect(part.scan(/^    waits for (.*)/).flatten)
        .to contain_exactly("a promise", "JFuture.all, which needs #{delayed}")
    end

    it "shows nested blocks, and a block that goes on after its cancellation" do
      single = new_pool(1, name: name, queue_size: 0, fallback_policy: :caller_runs)
      reader = on(single) { on(single) { gate.pass }.size }
      gate.arrival && JFuture.cancel(reader)
      expect(part).to include("runs another block on top of itself", "its future has ended, but the block has not left")
      expect(part.scan(/^  1 running/).size).to eq 2
    end

    it "shows throttles, actors, registered executors and replaced pools" do
      throttle = Factory.create_throttled(name: (rate = new_name), per_second: 0.5, limit: 1, on: pool)
      foreign = own(java.util.concurrent.Executors.new_fixed_thread_pool(1))
      Factory.register(registered = new_name, foreign)
      busy, idle = Array.new(2) { JFuture::Actor.new(gate, executor: pool) }
      [[throttle, 3], [registered, 2]].each { |executor, count| count.times { held(executor:) } && gate.arrival }
      Array.new(3) { busy.pass } && gate.arrival && 4.times { idle.open }
      new_pool(name: name)
      expect(part(rate)).to include("(per_second: 0.5, limit: 1, on: #{name})", "1 running", "2 queued")
      expect(part(registered)).to include("ThreadPoolExecutor, max_pool_size: 1)", "1 running", "1 queued")
      expect(part("#{name}, since replaced"))
        .to include("1 running: Gate#pass", "2 queued: Gate#pass", "4 queued: Gate#open")
    end

    it "gives an executor with no name one part" do
      foreign = own(java.util.concurrent.Executors.new_fixed_thread_pool(2))
      2.times { unread(held(executor: foreign)) && wait_until_blocked(gate.arrival) }
      expect(JFuture.dump.scan(/^Pool java.util.concurrent.ThreadPoolExecutor \(not registered\)$/).size).to eq 1
    end

    it "starts nothing, and shows no value or argument" do
      lazy = JFuture.new(lazy: true, executor: idle = new_pool) { 1 }
      secret = settled("hunter2")
      actor = JFuture::Actor.new(["hunter2"], executor: pool)
      2.times { stuck(arg: "hunter2") { JFuture.all(secret, JFuture::Promise.new).size } }
      actor.push("hunter2")
      secret.on_complete(executor: pool) { lazy }
      on(pool) { lazy }
      expect([JFuture.dump.include?("hunter2"), part.scan(/^  1 queued/).size]).to eq [false, 3]
      expect(idle.task_count).to eq 0
    end

    it "stays short however much is queued, and from however many places" do
      2.times { unread(held(executor: pool)) && gate.arrival }
      blocks = Array.new(30) { |line| binding.eval("proc {}", "many.rb", line + 1) }
      blocks.each_with_index { |block, index| (100 * (index + 1)).times { on(pool, &block) } }
      commonest = 30.downto(21).map { |line| "  #{line}00 queued: many.rb:#{line}" }
      expect(part.lines(chomp: true).grep(/^  \d+ queued/)).to eq [*commonest, "  21000 queued: at 20 other places"]
    end

    it "bears with pools that are in full swing" do
      stop = JFuture::Promise.new
      actor = JFuture::Actor.new([], executor: pool)
      churn = Thread.new { await(on(pool) { JFuture.all(on(pool) { 1 }, actor.size).sum }) until stop.future.is_done? }
      expect(Array.new(200) { part }).to all(start_with("Pool #{name} "))
      stop.fulfill(true)
      churn.join
    end

    it "works in a signal's trap while every pool is jammed", :process do
      result = in_process("-e", <<~RUBY)
        require "j_future"
        JFuture::ExecutorFactory.create(max_pool_size: 1, queue_size: 1, fallback_policy: :block)
        begun, dumps = Queue.new, Queue.new
        2.times { JFuture.new { (begun << 1) && sleep } }
        blocked = Thread.new { JFuture.new { 1 } }
        Thread.pass until blocked.status == "sleep" && begun.pop
        trap("TERM") { dumps << JFuture.dump }
        Process.kill(:TERM, Process.pid)
        print dumps.pop
      RUBY
      expect(result.out).to include("active: 1, queued: 1", "1 running: -e:4", "1 queued: -e:4")
    end

    it "is printed by the watchdog" do
      unread(held(executor: pool)) && gate.arrival
      expect do
        expect { Watchdog.guard("on purpose", seconds: 0) { sleep } }.to raise_error(Watchdog::Hang)
      end.to output(/^Pool #{name} .*\n  1 running: .*futures.rb/).to_stderr
    end
  end

  describe "inspect" do
    it "says how a pool and a throttle stand" do
      throttle = Factory.create_throttled(name: "ünï", limit: 1, on: pool)
      2.times { held(executor: throttle) }
      gate.arrival
      expect(throttle.inspect).to eq "#<JFuture pool ünï (limit: 1, on: #{name}) " \
                                     "pool_size: 1, active: 1, queued: 1, completed: 0, rejected: 0>"
      pool.shutdown
      expect(pool.pretty_inspect)
        .to match(/\A#<JFuture pool #{name} \(core_pool_size: 2, .* active: 1, .*, shut down>$/)
    end

    it "says how a promise stands, and waits for nothing" do
      promises = Array.new(5) { JFuture::Promise.new }
      promises[1].fulfill(held)
      promises[2].fulfill([held])
      promises[3].fail(IOError.new)
      JFuture.cancel(promises[4])
      expect(promises.map { |promise| promise.pretty_inspect[/\A#<JFuture::Promise (.*)>$/, 1] })
        .to eq ["pending", "pending", "fulfilled", "failed: IOError", "cancelled"]
    end

    it "says how a channel stands, and takes nothing from it" do
      channel = JFuture::Channel.new(1)
      2.times { channel.async_push(held) }
      expect(channel.inspect)
        .to eq "#<JFuture::Channel open, size: 1, capacity: 1, waiting to push: 1, waiting to pop: 0>"
      expect(channel.close.pretty_inspect).to include "closed, size: 1, capacity: 1, waiting to push: 0"
    end
  end
end
