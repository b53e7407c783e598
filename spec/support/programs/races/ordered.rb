# frozen_string_literal: true

# Each of these gets a Proc that changes one variable, and calls it from several places in some order.
class RaceCases
  def self.ordered(name, &program)
    orderly(name) do
      count = 0
      step = proc { count += 1 }
      step.call
      instance_exec(step, &program)
      step.call
    end
  end

  def self.quiet_failure(future) = JFuture.await(JFuture.recover(future, IOError) { nil })

  ordered("a read") { |step| go(&step).to_s }
  ordered("a condition") { |step| step.call if go(&step) }
  ordered("a failure") { |step| RaceCases.quiet_failure(go { raise IOError, step.call.to_s }) }
  ordered("a second reader") { |step| [go(&step)].each { |first| await(first) && await(go { first && step.call }) } }
  ordered("is_done?") { |step| [go(&step)].each { |future| Thread.pass until future.is_done? } }
  ordered("outcome") { |step| [go(&step)].each { |it| Thread.pass while JFuture.outcome(it).state == :pending } }
  ordered("a callback") { |step| await(go(&step).on_complete(&step).on_complete(&step)) }
  ordered("a callback that is passed over") { |step| await(JFuture.recover(go(&step), IOError, &step)) }
  ordered("a returned future") { |step| await(go { step.call && go(&step) }) }
  ordered("all") { |step| await(JFuture.all(go(&step), go { 1 }, 2)) }
  ordered("settled") { |step| await(JFuture.settled(go(&step), go { 1 })) }
  ordered("race") { |step| await(JFuture.race(go(&step), JFuture::Promise.new)) }
  ordered("any") { |step| await(JFuture.any(go { raise IOError }, go(&step))) }
  ordered("an access timeout") { |step| await(go(access_timeout_millis: 600_000, &step).on_complete(&step)) }
  ordered("a map") { |step| each_of(1..3) { |n| step.call if n == 2 } }
  ordered("a map of one at a time") { |step| each_of(1..3, concurrency: 1, &step) }
  ordered("a stream") { |step| JFuture.stream(1..3, executor: pool) { |n| step.call if n == 2 }.to_a }
  ordered("a stream of one at a time") { |step| JFuture.stream(1..3, concurrency: 1, &step).to_a }
  ordered("a stream's source") { |step| JFuture.stream((1..1).lazy.map(&step), executor: pool, &step).to_a }
  ordered("a stream that is read later") { |step| JFuture.stream([1], &step).tap { step.call }.to_a }
  ordered("a scope") { |step| JFuture.scope { use(go { use(go(&step)) }).size } }
  ordered("a lazy future") { |step| [go(lazy: true, &step)].each { |future| step.call && await(future) } }
  ordered("a returned lazy future") { |step| [go(lazy: true, &step)].each { |it| await(go { step.call && it }) } }
  ordered("inline mode") { |step| JFuture::Testing.inline! { 2.times { JFuture.new(&step) } } }
  ordered("an inner test") { |step| JFuture::Testing.strict! { use(go(&step)).size } }
  ordered("a CompletableFuture") { |step| JFuture.to_completable(go(&step)).get }
  ordered("a Java future") { |step| await(JFuture.from(JFuture.to_completable(go(&step)))) }
  ordered("a library's Thread") { |step| [go(&step)].each { |future| on_another_thread { await(future) } } }
  ordered("a library's lock") { |step| twice { exclusively(&step) } }
  ordered("a Thread") { |step| [await(go(&step)), Thread.new(&step).join, Thread.start(&step).value] }

  ordered "a Thread that makes the first future while it is waited for" do |step|
    waiter = Thread.current
    Thread.new { asleep(waiter) && await(go(&step)) }.join
  end

  ordered "a chain of returned futures" do |step|
    again = ->(left) { go { [again.call(left - 1), left == 10 && step.call].first if left.positive? } }
    await(again.call(20))
  end

  ordered "attempts" do |step|
    await(JFuture.retrying(executor: pool, backoff_millis: 0) { |n| step.call && (n == 3 || raise(IOError)) })
  end

  ordered "a periodic job's runs" do |step|
    done = JFuture::Promise.new
    runs = 0
    JFuture.every(interval_millis: 1, executor: pool) { (runs += 1) > 3 ? done.fulfill(1) : step.call }
    await(done)
  end

  ordered "a promise" do |step|
    promise = JFuture::Promise.new
    go { promise.fulfill(step.call) }
    await(promise)
  end

  ordered "a promise that a library's Thread fulfils" do |step|
    promise = JFuture::Promise.new
    future = go(&step)
    in_background { promise.fulfill(await(future)) }
    await(promise)
  end

  ordered "a cancellation" do |step|
    first = JFuture::Promise.new
    second = first.future.on_complete(&step)
    go { step.call && JFuture.cancel(first) }
    await(second)
  end

  ordered "an actor" do |step|
    actor = JFuture::Actor.new(step, executor: pool)
    twice { use(actor.call).size }
    await(JFuture::Actor.stop(actor))
  end

  { Mutex => %i[lock unlock], Monitor => %i[enter exit] }.each do |type, (take, give)|
    ordered("#{type}#synchronize") { |step| type.new.then { |lock| twice { lock.synchronize(&step) } } }
    ordered("#{type}##{take}") { |step| type.new.then { |it| twice { [it.send(take), step.call, it.send(give)] } } }
  end

  ordered "a Mutex that is held while the first future is made" do |step|
    mutex = Mutex.new
    mutex.lock
    future = go { [mutex.synchronize { nil }, step.call] }
    step.call
    mutex.unlock
    await(future)
  end

  ordered "a ConditionVariable" do |step|
    mutex = Mutex.new
    changed = ConditionVariable.new
    ready = false
    mutex.synchronize do
      go { step.call && mutex.synchronize { (ready = true) && changed.signal } }
      changed.wait(mutex) until ready
    end
  end

  ordered "a Monitor's condition" do |step|
    monitor = Monitor.new
    changed = monitor.new_cond
    ready = false
    monitor.synchronize do
      go { step.call && monitor.synchronize { (ready = true) && changed.signal } }
      changed.wait_until { ready }
    end
  end

  orderly("MonitorMixin") { Ledger.new.then { |ledger| twice { |n| ledger.add(n) } } }
  orderly("a collection with a lock") { Guarded.new.then { |list| twice { |n| list << n } } }
  orderly("a change that waits for its argument") { [[1]].each { |list| list.concat(go { list.dup }) } }

  { "a Queue" => -> { Queue.new }, "a SizedQueue" => -> { SizedQueue.new(1) },
    "a channel" => -> { JFuture::Channel.new(1) }, "a channel with no room" => -> { JFuture::Channel.new } }
    .each do |name, make|
    ordered(name) { |step| make.call.then { |line| [go { line << step.call }, line.pop] } }
    ordered "the end of #{name}" do |step|
      line = make.call
      go { step.call && line.close }
      line.is_a?(Queue) ? line.pop : line.to_a
    end
  end

  { "SizedQueue" => -> { SizedQueue.new(1) }, "channel" => -> { JFuture::Channel.new(1) } }.each do |name, make|
    ordered("room in a #{name}") { |step| make.call.then { |line| twice { |n| [line << n, step.call, line.pop] } } }
  end

  ordered("async_pop") do |step|
    JFuture::Channel.new.then do |line|
      await([line.async_pop, go do
                               line << step.call
                             end][0])
    end
  end

  ordered "select" do |step|
    lines = Array.new(2) { JFuture::Channel.new(1) }
    go { lines[1] << step.call }
    await(JFuture::Channel.select(lines))
  end

  ordered "a pipe" do |step|
    IO.pipe { |reader, writer| [go { writer.puts(step.call) }, reader.gets].size && await(go { nil }) }
  end

  ordered "a Thread that serves a socket" do |step|
    TCPServer.open("127.0.0.1", 0) do |server|
      Thread.new { server.accept.then { |client| [step.call, client.close] } }
      port = server.addr[1]
      await(go { TCPSocket.open("127.0.0.1", port, &:read) })
    end
  end

  ordered("a Java monitor") { |step| java.lang.Object.new.then { |lock| twice { lock.synchronized(&step) } } }

  ordered "a Java lock" do |step|
    lock = java.util.concurrent.locks.ReentrantReadWriteLock.new
    twice { [lock.write_lock.lock, step.call, lock.write_lock.unlock] }
  end

  ordered "a Java latch" do |step|
    latch = java.util.concurrent.CountDownLatch.new(1)
    [go { step.call && latch.count_down }, latch.await]
  end

  ordered "a Java flag" do |step|
    flag = java.util.concurrent.atomic.AtomicBoolean.new
    go { step.call && flag.set(true) }
    Thread.pass until flag.get
  end

  ordered("a library's latch") { |step| Latch.new.then { |latch| [go { step.call && latch.open }, latch.wait] } }

  ordered "a pool's shutdown" do |step|
    name = :"races#{step.object_id}"
    JFuture::ExecutorFactory.create(name: name, max_pool_size: 1)
    JFuture.new(executor: name, &step)
    JFuture::ExecutorFactory.shutdown(name, timeout_millis: 600_000)
  end
end
