# frozen_string_literal: true

require "English"
require "j_future/testing"

RSpec.describe "one block's state" do
  let!(:pool) { new_pool(1) }
  let!(:tenant) { JFuture::Local.new(:none) }
  let!(:level) { JFuture::Local.new(0) }
  let!(:log) { Queue.new }

  def run(&block) = await(on(pool, &block))

  describe "in a Fiber" do
    # Leaves a Fiber suspended inside the block, with nothing that refers to it.
    def abandon(&around)
      log << Enumerator.new { |rows| around.call { rows << java.lang.Thread.current_thread } }.next
    end

    # An ensure clause could not tell: JRuby's kill of a collected Fiber sometimes lands in it.
    def until_unwound
      thread = log.pop
      java.lang.System.gc while thread.stack_trace.any? { |frame| frame.class_name.start_with?("jfuture.") }
      true
    end

    it "does not come back over a later block when the Fiber is collected", :scale do
      tenant.bind(:acme) { run { abandon { |&rest| level.bind(1, &rest) } } }
      expect(tenant.bind(:globex) { run { until_unwound && [tenant.value, level.value] } }).to eq [:globex, 0]
    end

    it "does not cancel a later block, or hide it from shutdown_now", :scale do
      run { abandon { |&rest| JFuture.scope(&rest) } }
      later = on(pool) { gate.pass(until_unwound && (log << JFuture.cancelled? << (JFuture.new { 1 } + 1))) }
      gate.arrival
      pool.shutdown_now
      expect([log.pop, log.pop, JFuture.outcome(later).state]).to eq [false, 2, :cancelled]
    end

    it "does not reach the block that resumed it" do
      seen = run do
        rows = Enumerator.new { |out| level.bind(1) { JFuture.scope { out << level.value } } }
        [rows.next, level.value, JFuture.new { level.value } + 0]
      end
      expect(seen).to eq [1, 0, 0]
    end

    it "starts as its block's, whichever thread runs that, and does not pass to the next Fiber" do
      executor = own(java.util.concurrent.Executors.new_single_thread_executor)
      read = proc { Fibers.run { Fibers.run { tenant.value } } }
      starts = [-> { on(pool, &read) }, -> { on(executor, &read) }, -> { JFuture::Testing.inline! { on(pool, &read) } }]
      seen = %i[a b c].map { |name| tenant.bind(name) { starts.map { |start| await(start.call) } } }
      expect([*seen, tenant.bind(:d, &read)]).to eq [%i[a a a], %i[b b b], %i[c c c], :none]
    end

    it "stays whole when a later block resumes it" do
      rows = Enumerator.new do |out|
        JFuture.scope { 2.times { out << [tenant.value, JFuture.cancelled?, JFuture.new { 1 } + 1] } }
      end
      expect(%i[acme globex].map { |name| tenant.bind(name) { run { rows.next } } }).to all(eq([:acme, false, 2]))
    end

    it "includes the cancellation of the block that has resumed it" do
      rows = Enumerator.new { |out| loop { out << JFuture.cancelled? } }
      expect(run { rows.next }).to be false
      waiting = proc { error_of(JFuture::Promise.new.future) }
      future = on(pool) { gate.pass || (log << rows.next << Fibers.run(&waiting)) }
      gate.arrival
      JFuture.cancel(future)
      gate.open
      expect([log.pop, log.pop, run { rows.next }]).to match [true, be_a(JFuture::CancelledError), false]
    end
  end

  describe "in Fiber[]", if: Fiber.respond_to?(:[]) do
    after { Fiber[:id] = nil }

    it "does not stay on the worker" do
      run { Fiber[:id] = 1 }
      expect(run { Fiber[:id] }).to be_nil
    end

    it "is a copy of the creator's, for each run" do
      Fiber[:id] = 1
      count = proc { Fiber[:id] += 1 }
      futures = [JFuture.new(lazy: true, &count), JFuture.map([1, 2], executor: pool, &count),
                 JFuture::Actor.new(count).call, on(pool) { [run(&count), Fiber[:id]] }]
      Fiber[:id] = 5
      expect([*await(JFuture.all(futures)), Fiber[:id]]).to eq [2, [2, 2], 2, [2, 1], 5]
    end
  end

  it "in $? does not stay on the worker" do
    expect([run { system("true") && $CHILD_STATUS.success? }, run { $CHILD_STATUS }]).to eq [true, nil]
  end

  it "does not pass to the threads that it happens to start" do
    pools = [pool, new_pool(1, thread_factory: Class.new(JFuture::DaemonThreadFactory).new)]
    pools << own(Factory.create_virtual(name: new_name)) if java.lang.Runtime.version.feature >= 21
    inherited = java.lang.InheritableThreadLocal.new
    seen = elsewhere do
      starter = java.lang.Thread.current_thread
      starter.priority = 1
      starter.context_class_loader = java.net.URLClassLoader.new([].to_java(java.net.URL))
      inherited.set("secret")
      pools.map do |one|
        await(on(one) do
                java.lang.Thread.current_thread.then do |t|
                  [t.priority, t.context_class_loader, inherited.get]
                end
              end)
      end
    end
    expect(seen).to all(eq([5, elsewhere { java.lang.Thread.current_thread.context_class_loader }, nil]))
  end
end
