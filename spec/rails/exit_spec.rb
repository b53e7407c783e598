# frozen_string_literal: true

RSpec.describe "the drain at exit", :process do
  # The block goes on once the main thread is in the drain, and ends once the script has let it.
  def exiting(script, drain_millis: 600_000)
    in_process("-e", <<~RUBY)
      require "logger"
      require "rails"
      require "j_future"
      JFuture::Railtie.config.j_future.drain_timeout_millis = #{drain_millis}
      $stdout.sync = true
      MAIN = java.lang.Thread.current_thread
      def await_drain = (Thread.pass until MAIN.stack_trace.any? { |frame| frame.method_name == "untilIdle" })
      def await_landing = (Thread.pass while Thread.main.pending_interrupt?)
      #{script}
    RUBY
  end

  it "outlasts the late raise of the trap that began the exit, and a second SIGTERM" do
    result = exiting(<<~RUBY)
      stop, raised = Queue.new, Queue.new
      trap("TERM") do
        stop << true
        await_drain
        Thread.main.raise(SignalException, "SIGTERM")
        raised << true
      end
      JFuture.new do
        raised.pop
        [Interrupt.new, SystemExit.new, nil].each { |more| await_landing; await_drain; Thread.main.raise(more) if more }
        Process.kill(:TERM, Process.pid)
        sleep 0.5
        print "finished"
      end
      Process.kill(:TERM, Process.pid)
      stop.pop
    RUBY
    expect(result).to have_attributes(out: "finished", err: satisfy { |text| !text.include?("j_future") })
  end

  it "ends at a second Ctrl-C, also under a server whose trap raises nothing" do
    result = exiting(<<~RUBY)
      # A shell starts a background job with SIGINT ignored, and the JVM then sets no handler for it.
      require "ffi"
      libc = Module.new.extend(FFI::Library).tap { |made| made.ffi_lib(FFI::Library::LIBC) }
      libc.attach_function(:signal, %i[int pointer], :pointer).call(Signal.list["INT"], nil)
      stop = Queue.new
      trap("INT") { stop << true }
      JFuture.new { await_drain; Process.kill(:INT, Process.pid); sleep }
      Process.kill(:INT, Process.pid)
      stop.pop
    RUBY
    expect(result.err).to include "j_future: exiting with unfinished work: interrupted"
  end

  it "finishes a periodic job's run, and starts no more" do
    result = exiting(<<~RUBY)
      begun = Queue.new
      JFuture.every(interval_millis: 1) { begun << 1; await_drain; print "finished" }
      5.times { JFuture.every(interval_millis: 0.001) { sleep 0.05 } }
      begun.pop
    RUBY
    expect(result).to have_attributes(out: "finished", err: satisfy { |text| !text.include?("j_future") })
  end

  it "is followed by reports that the late raise of a trap does not cut short" do
    result = exiting(<<~RUBY)
      JFuture.on_unhandled_error do |error|
        Thread.new { Thread.main.raise(SignalException, "SIGTERM") }.join
        Thread.pass
        print error.message
      end
      UNREAD = JFuture::Promise.new.tap { |promise| promise.fail(IOError.new("lost")) }
    RUBY
    expect(result).to have_attributes(out: "lost", err: "", success: true)
  end

  it "says so when its time is over" do
    expect(exiting("JFuture.new { sleep }", drain_millis: 1).err).to include "unfinished work: drain_timeout_millis"
  end
end
