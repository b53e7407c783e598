# frozen_string_literal: true

RSpec.describe "a pool as a ThreadPoolExecutor" do
  let(:jdk) { java.util.concurrent }
  let(:pool) { new_pool(1) }

  def thread_on(pool) = await(on(pool) { java.lang.Thread.current_thread })

  it "gives back the thread factory that was set, to its own workers too" do
    factory = jdk.Executors.default_thread_factory
    pool.thread_factory = factory
    expect([pool.thread_factory, await(on(pool) { pool.thread_factory })]).to all(eq(factory))
  end

  it "lets its thread factory be decorated" do
    plain = pool.thread_factory
    pool.thread_factory = ->(work) { plain.new_thread(work).tap { |thread| thread.priority = 3 } }
    expect(thread_on(pool)).to have_attributes(priority: 3, name: /\Aj_future-spec\d+-1\z/)
  end

  %i[prestart_core_thread prestart_all_core_threads].each do |start|
    it "makes a worker of the thread that #{start} starts" do
      pool.public_send(start)
      expect(thread_on(pool).name).to match(/\Aj_future-spec\d+-1\z/)
    end
  end

  it "replaces a worker that a runnable's error has ended" do
    plain = pool.thread_factory
    died = Queue.new
    pool.thread_factory = lambda do |work|
      plain.new_thread(work).tap { |thread| thread.uncaught_exception_handler = proc { died << thread } }
    end
    pool.execute { raise IOError }
    died.pop.join
    expect(thread_on(pool).name).to match(/\Aj_future-spec\d+-2\z/)
  end

  it "starts threads for what is queued when it is enlarged" do
    futures = Array.new(3) { |n| held(n, executor: pool) }
    pool.maximum_pool_size = 3
    expect(Array.new(3) { gate.arrival }.uniq.size).to eq 3
    gate.open
    expect(futures.sum).to eq 3
  end

  it "is not terminated while a spare still runs a block" do
    pool.maximum_pool_size = 2
    blocker = new_gate
    on(pool) { blocker.pass }
    blocker.arrival
    winner = JFuture::Promise.new
    reader = on(pool) { await(JFuture.race(held(executor: pool), winner)) }
    gate.arrival
    blocker.open
    winner.fulfill(:won)
    expect(await(reader)).to be :won
    pool.shutdown
    wait_until { pool.pool_size.zero? }
    expect([pool.terminated?, pool.terminating?]).to eq [false, true]
    gate.open
    expect(pool.await_termination(1, jdk.TimeUnit::HOURS)).to be true
  end

  describe "that is shut down" do
    let(:asked) { [] }

    before { pool.shutdown }

    it "asks its rejection handler about a runnable" do
      pool.rejected_execution_handler = ->(work, from) { asked << work << from }
      pool.execute(work = jdk.FutureTask.new { 1 })
      expect(asked).to eq [work, pool]
    end

    it "lets the handler run a future" do
      pool.rejected_execution_handler = ->(work, _) { work.run }
      expect(await(on(pool) { Thread.current })).to be Thread.current
    end

    it "refuses a future that the handler has dropped" do
      pool.rejected_execution_handler = ->(work, _) { asked << work }
      expect { on(pool) { 1 } }.to raise_error(Rejected, /is shut down/)
      expect(asked.size).to eq 1
    end
  end
end
