# frozen_string_literal: true

RSpec.describe "a block that fails" do
  let(:pool) { new_pool(1) }

  def recurse = 1 + recurse
  def returning = JFuture.new(executor: pool) { gate.pass || (return :escaped) }

  def expect_pool_to_keep_its_strength
    expect(await(JFuture.new(executor: pool) { [Thread.current.status, $!] })).to eq ["run", nil] # rubocop:disable Style/SpecialGlobalVars
    expect([pool.pool_size, pool.largest_pool_size]).to eq [1, 1]
  end

  {
    "a StandardError" => [IOError, proc { raise IOError }],
    "an Exception" => [NotImplementedError, proc { raise NotImplementedError }],
    "an Interrupt" => [Interrupt, proc { raise Interrupt }],
    "exit" => [SystemExit, proc { exit 3 }],
    "a Java exception" => [java.lang.NumberFormatException, proc { java.lang.Integer.parse_int("x") }],
    "a Java Error" => [java.lang.OutOfMemoryError, proc { raise java.lang.OutOfMemoryError.new("made up") }],
    "a stray throw" => [UncaughtThrowError, proc { throw :nowhere }],
    "Thread.exit" => [ThreadError, proc { Thread.exit }]
  }.each do |name, (type, block)|
    it "settles on #{name}" do
      2.times { expect(error_of(JFuture.new(executor: pool, &block))).to be_a type }
      expect_pool_to_keep_its_strength
    end

    it "settles on #{name} in a block that its reader runs" do
      outer = JFuture.new(executor: pool) { error_of(JFuture.new(executor: pool, &block)) }
      expect(await(outer)).to be_a type
      expect_pool_to_keep_its_strength
    end
  end

  it "settles on a stack overflow" do
    expect(error_of(JFuture.new(executor: pool) { recurse })).to be_a SystemStackError
    expect_pool_to_keep_its_strength
  end

  it "settles on break" do
    expect(error_of(JFuture.new(executor: pool) { break 1 })).to be_a LocalJumpError
    expect_pool_to_keep_its_strength
  end

  it "settles on return" do
    gate.open
    expect(error_of(returning)).to be_a LocalJumpError
    expect_pool_to_keep_its_strength
  end

  it "settles when its thread is killed, and spares the next task a kill that found the worker idle" do
    future = held(executor: pool)
    worker = gate.arrival
    worker.kill
    expect(error_of(future)).to be_a ThreadError
    worker.kill
    expect_pool_to_keep_its_strength
  end

  it "raises the block's own exception on each read, with cause and backtrace unchanged" do
    seen = nil
    future = JFuture.new do
      Integer("x")
    rescue ArgumentError
      begin
        raise IOError, "outer"
      rescue IOError => e
        seen = [e, e.cause, e.backtrace.dup]
        raise
      end
    end
    2.times do
      expect { future.size }.to raise_error(IOError) do |error|
        expect([error, error.cause, error.backtrace].zip(seen)).to all(satisfy { |now, was| now == was })
        expect(error).to be seen.first
      end
    end
  end

  it "does not gain a cause from a reader that is handling another error" do
    future = JFuture.new { raise IOError }
    begin
      raise "unrelated"
    rescue RuntimeError
      expect(error_of(future).cause).to be_nil
    end
  end

  it "raises the very Java exception" do
    thrown = java.io.IOException.new("disk")
    expect(error_of(JFuture.new { raise thrown }).equals(thrown)).to be true
  end

  describe "and is never read" do
    it "is reported once, when its future is collected", :scale do
      result = in_runtime(<<~RUBY)
        reports = Queue.new
        JFuture.on_unhandled_error { |error| puts error.message; reports << error }
        Thread.new { JFuture.new { raise "dropped" }; nil }.join
        java.lang.System.gc while reports.empty?
        puts "exiting"
      RUBY
      expect(result.out).to eq "dropped\nexiting\n"
    end

    it "is reported, and freed, though its error leads back to the future", :scale do
      result = in_runtime(<<~RUBY)
        require "jruby"
        class Page
          def initialize = @side = JFuture.new { misspelt }
        end
        reports = Queue.new
        JFuture.on_unhandled_error { |error| reports << error.name }
        page = Thread.new { java.lang.ref.PhantomReference.new(JRuby.reference0(Page.new), nil) }.value
        java.lang.System.gc while reports.empty?
        java.lang.System.gc until page.refers_to(nil)
        puts reports.pop
      RUBY
      expect(result.out).to eq "misspelt\n"
    end

    it "is reported once each, whether the collector or the exit comes to it first" do
      result = in_runtime(<<~RUBY)
        JFuture.on_unhandled_error { |error| puts error.message }
        Thread.new do
          Array.new(500) { |n| JFuture.new { raise n.to_s } }.each { |future| Thread.pass until future.is_done? }
          nil
        end.join
        java.lang.System.gc
      RUBY
      expect(result.out.lines.map(&:to_i).sort).to eq [*0...500]
    end

    it "is reported at exit on a JVM that runs no finalizers", :process, if: java.lang.Runtime.version.feature >= 18 do
      result = in_process("-J--finalization=disabled", "-rj_future", "-e", <<~RUBY)
        Thread.new { [JFuture.new { raise "lost" }].each { |future| Thread.pass until future.is_done? } && nil }.join
        java.lang.System.gc
      RUBY
      expect(result.err).to include "nothing read it: lost"
    end

    it "is reported at exit, as a warning by default, unless it is read by then" do
      result = in_runtime(<<~RUBY)
        $kept = %w[unread late ignored].map { |text| JFuture.new { raise IOError, text } }
        $kept << JFuture.new { raise java.io.IOException.new("from Java") }
        Thread.pass until $kept.all?(&:is_done?)
        java.lang.System.gc
        JFuture.await($kept[2].on_complete { :untouched })
        at_exit { $kept[1].size rescue nil }
      RUBY
      expect(result.err.scan(/nothing read it: (.*)/).flatten)
        .to contain_exactly("unread (IOError)", "ignored (IOError)", "from Java (Java::JavaIo::IOException)")
    end

    it "is reported when it is an exit, on a foreign executor too" do
      result = in_runtime(<<~RUBY)
        executor = java.util.concurrent.Executors.new_single_thread_executor
        $future = JFuture.new(executor: executor) { exit }
        Thread.pass until $future.is_done?
        executor.shutdown
      RUBY
      expect(result.err).to include "nothing read it: exit (SystemExit)"
    end

    it "is reported once when it passes through several futures" do
      result = in_runtime(<<~RUBY)
        $outer = JFuture.new { JFuture.new { JFuture.new { raise "deep" } } }
        Thread.pass until $outer.is_done?
      RUBY
      expect(result.err.scan("deep (RuntimeError)").size).to eq 1
    end

    it "is not lost to a handler that raises" do
      result = in_runtime(<<~RUBY)
        JFuture.on_unhandled_error { raise "broken handler" }
        $future = JFuture.new { raise "original" }
        Thread.pass until $future.is_done?
      RUBY
      expect(result.err).to include("broken handler", "original")
    end
  end
end
