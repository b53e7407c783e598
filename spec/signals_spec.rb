# frozen_string_literal: true

require "j_future/testing"

RSpec.describe "a block that runs on its creator's thread" do
  let(:full) { new_pool(1, queue_size: 0, fallback_policy: :caller_runs).tap { |pool| occupy(pool) } }
  let(:direct) { java.util.concurrent.Executor.impl { |_, work| work.run } }

  def occupy(pool) = new_gate.then { |own_gate| on(pool) { own_gate.pass } }

  {
    "a full :caller_runs pool" => ->(block) { on(full, &block) },
    "inline mode" => ->(block) { JFuture::Testing.inline! { JFuture.new(&block) } },
    "a direct executor" => ->(block) { on(direct, &block) },
    "a callback on a direct executor" => ->(block) { settled(1).on_complete(executor: direct, &block) }
  }.each do |name, start|
    [SystemExit.new, SignalException.new("TERM"), Interrupt.new].each do |signal|
      it "passes on a #{signal.class} that is sent to the thread, in #{name}" do
        creator = quiet_thread do
          instance_exec(proc { gate.pass }, &start)
          sleep
        rescue SystemExit, SignalException => e
          e
        end
        wait_until_blocked(gate.arrival)
        creator.raise(signal)
        expect(creator.value).to be_an_instance_of signal.class
      end
    end

    it "keeps its own exit and throw to its future, in #{name}" do
      futures = catch(tag = Object.new) { [proc { exit }, proc { throw tag, [1] }].map { instance_exec(_1, &start) } }
      expect(futures.map { error_of(_1) }).to match [be_a(SystemExit), be_a(UncaughtThrowError)]
    end
  end

  it "lets a trap end the process", :process do
    result = in_process("-e", <<~RUBY)
      require "j_future"
      trap("TERM") { exit }
      JFuture::ExecutorFactory.create(max_pool_size: 1, queue_size: 0, fallback_policy: :caller_runs)
      JFuture.new { sleep }
      JFuture.new { Process.kill(:TERM, Process.pid); sleep }
      abort "the exit was swallowed"
    RUBY
    expect(result).to have_attributes(success: true, err: satisfy { |text| !text.include?("j_future") })
  end
end
