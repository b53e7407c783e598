# frozen_string_literal: true

# A one-thread pool, so that the next task meets whatever a cancelled block left on its worker.
RSpec.shared_context "with a worker to cancel" do
  let!(:pool) { new_pool(1) }
  let!(:log) { Queue.new }

  def on_pool(**options, &block) = JFuture.new(executor: pool, **options, &block)

  def blocked?(thread)
    thread.status == "sleep" || JRuby.reference(thread).native_thread.state.to_s.end_with?("WAITING")
  end

  def cancel_when_blocked(future)
    worker = log.pop
    wait_until { blocked?(worker) }
    expect(JFuture.cancel(future)).to be true
  end

  # Blocks in each way that a stale Ruby or Java interrupt would spoil.
  def undisturbed?
    start = java.lang.System.nano_time
    java.lang.Thread.sleep(25)
    sleep 0.025
    (Queue.new << 1).pop
    java.lang.System.nano_time - start >= 50e6
  end
end
