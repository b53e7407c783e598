# frozen_string_literal: true

require "j_future/testing"

RSpec.describe "JFuture::Testing.strict! and its futures" do
  def strict(...) = JFuture::Testing.strict!(...)
  def state_of(future) = JFuture.outcome(future).state
  def failing(error = IOError, **options) = JFuture.new(**options) { raise error }

  # Opens the gate once a block is held at it and the test is waiting for its futures.
  def strict_then_open
    test = Thread.current
    over = Queue.new
    Thread.new { gate.arrival && over.pop && (wait_until_blocked(test) || gate.open) }
    strict do
      yield
    ensure
      over << true
    end
  end

  it "gives the block's value as it is" do
    value = Object.new
    expect(strict { value }).to be value
    expect(JFuture === strict { JFuture.new { 1 } }).to be true
  end

  it "refuses bad input" do
    expect { strict }.to raise_error(ArgumentError, /needs a block/)
  end

  describe "and inline mode" do
    after { JFuture::Testing.disable! }

    def inline? = await(JFuture.new { Thread.current }) == Thread.current

    it "runs blocks on their pools, although inline mode was on" do
      JFuture::Testing.inline!
      expect([strict { inline? }, inline?, JFuture::Testing.inline! { strict { inline? } }]).to eq [false, true, false]
    end

    it "lets the test turn inline mode on, and still finds failures" do
      expect(strict { JFuture::Testing.inline! { inline? } }).to be true
      expect(strict { JFuture::Testing.inline! || inline? }).to be true
      expect { strict { JFuture::Testing.inline! { failing } } }.to raise_error(IOError)
    end
  end

  describe "waiting" do
    {
      "a block" => ->(work) { JFuture.new(&work) },
      "a block's own future" => ->(work) { JFuture.new { unread(JFuture.new(&work)) } },
      "a callback" => ->(work) { JFuture.new { 1 }.on_complete { nil }.on_complete(&work) },
      "a delayed block" => ->(work) { JFuture.new(delay_millis: 20, &work) },
      "a later attempt" => ->(work) { JFuture.retrying(backoff_millis: 5) { |n| n < 3 ? raise : work.call } },
      "a map's last item" => ->(work) { JFuture.map(1..5, concurrency: 1) { |n| work.call if n == 5 } },
      "an actor's call" => ->(work) { JFuture::Actor.new(work).call },
      "a supervised actor's call after its restart" => lambda { |work|
        actor = JFuture::Actor.supervise { ->(fails) { fails ? raise : work.call } }
        JFuture.recover(actor.call(true)) { actor.call(false) }
      },
      "an attempt that a condition has allowed" =>
        ->(work) { JFuture.retrying(backoff_millis: 1, if: proc { true }) { |n| n == 1 ? raise : work.call } },
      "a callback on an actor's end" => ->(work) { JFuture::Actor.stop(JFuture::Actor.new([])).on_complete(&work) },
      "a callback on a race with a promise" =>
        ->(work) { JFuture.race(JFuture.new { 1 }, JFuture::Promise.new).on_complete(&work) },
      "a callback on a promise that a later block answers" => lambda { |work|
        promise = JFuture::Promise.new
        promise.future.on_complete(&work)
        JFuture.new(delay_millis: 5) { promise.fulfill(1) }
      },
      "the end of a long chain of returned futures" => lambda { |work|
        step = ->(left) { JFuture.new { left.zero? ? work.call : step.call(left - 1) } }
        step.call(2_000)
      },
      "a block that a Fiber has made" => ->(work) { Fiber.new { JFuture.new(&work) }.resume },
      "a block that was made after its scope had closed" =>
        ->(work) { JFuture.scope { [JFuture.stream([1]) { unread(JFuture.new(&work)) }] }.first.to_a }
    }.each do |kind, make|
      it "waits for #{kind}" do
        done = []
        strict_then_open { make.call(proc { done << gate.pass(:done) }) }
        expect(done).to eq [:done]
      end
    end

    it "waits for a callback on a future from outside" do
      outside = held(1)
      expect(strict_then_open { outside.on_complete { _1 + 1 } }.is_done?).to be true
    end

    it "waits for another library's future" do
      foreign = java.util.concurrent.CompletableFuture.new
      Thread.new { foreign.complete(gate.pass(1)) }
      expect(strict_then_open { JFuture.from(foreign) }.is_done?).to be true
    end

    it "waits for a block that goes on after its future was cancelled" do
      done = []
      started = Queue.new
      strict_then_open do
        future = JFuture.new { (started << true) && (done << gate.pass(:done)) }
        started.pop
        JFuture.cancel(future)
      end
      expect(done).to eq [:done]
    end

    it "waits before it raises the block's own error, which comes before any other" do
      futures = []
      expect { strict_then_open { futures.push(failing, held(1)) && raise(KeyError) } }.to raise_error(KeyError)
      expect(futures.map { state_of(_1) }).to eq %i[failed fulfilled]
    end

    it "does not wait after an interrupt" do
      futures = []
      expect { strict { (futures << held) && raise(Interrupt) } }.to raise_error(Interrupt)
      expect(state_of(futures.first)).to eq :pending
    end

    it "neither waits for nor changes what only the program could bring on" do
      never = JFuture::Promise.new.future
      channel = JFuture::Channel.new(0)
      futures = strict do
        [JFuture.new(lazy: true) { 1 }, JFuture.retrying(lazy: true) { 1 }, never.on_complete { 1 },
         JFuture.all(never, JFuture.new { 1 }), JFuture.any(never, failing), JFuture.new(cancel_on: never) { never },
         JFuture.map([1, 2, 3]) { _1 == 2 ? never : 1 }, channel.async_pop, JFuture::Channel.new(0).async_push(1),
         JFuture::Actor.termination(JFuture::Actor.new([])).on_complete { 1 }]
      end
      expect(futures.map { state_of(_1) }).to all(eq(:pending))
      expect(await(futures.first)).to eq 1
    end

    it "leaves alone the futures of other threads" do
      other = strict { Thread.new { [held, failing] }.value }
      expect(state_of(other.first)).to eq :pending
    end

    it "cancels nothing when a future fails" do
      futures = []
      expect { strict_then_open { futures.push(failing, held(1)) } }.to raise_error(IOError)
      expect(await(futures.last)).to eq 1
    end

    it "works inside a block on a pool of one thread" do
      pool = new_pool
      expect(await(on(pool) { strict { [on(pool) { on(pool) { 1 } }] }.first.is_done? })).to be true
    end

    {
      "two attempts" => ->(work) { JFuture.retrying(attempts: 9, backoff_millis: 0) { |n| n < 9 ? raise : work.call } },
      "a token and what it cancels" => lambda { |work|
        token = JFuture.new { 1 }
        20.times { JFuture.new(lazy: true, cancel_on: token) { 1 } }
        never = JFuture::Promise.new.future
        JFuture.new(cancel_on: token) { never }.on_complete(&work)
      },
      "an actor's crash and its restart" => lambda { |work|
        made = []
        actor = JFuture::Actor.supervise { ((made << 1).size == 1 || work.call) && proc { raise } }
        JFuture.settled(actor.call)
      }
    }.each do |gap, make|
      it "does not take the moment between #{gap} for the end of the work" do
        counts = Array.new(1_000) { Queue.new.tap { |done| strict { make.call(proc { done << 1 }) } }.size }
        expect(counts.tally).to eq(1 => 1_000)
      end
    end

    it "misses no work in many rounds of quick hand-overs" do
      counts = Array.new(500) do
        done = Queue.new
        strict do
          promises = Array.new(3) { JFuture::Promise.new }
          promises.each_cons(2) do |later, one|
            JFuture.race(one, JFuture::Promise.new).on_complete do
              later.fulfill(1)
            end
          end
          promises.first.future.on_complete { JFuture.map(1..3) { JFuture.new { done << 1 } } }
          JFuture.new { promises.last.fulfill(JFuture.new { 1 }) }
        end
        done.size
      end
      expect(counts.uniq).to eq [3]
    end
  end

  describe "periodic jobs" do
    it "ends them, and lets a run that has begun finish" do
      seen = []
      started = Queue.new
      job = strict_then_open do
        made = JFuture.every(interval_millis: 1) { (started << true) && (gate.pass || (seen << JFuture.cancelled?)) }
        started.pop && made
      end
      expect([state_of(job), seen]).to eq [:cancelled, [false]]
    end

    it "keeps them going while other work needs them, whatever their runs start" do
      ticks = JFuture::Channel.new(100)
      reader = strict do
        JFuture.every(interval_millis: 1) { ticks.try_push(1) && unread(JFuture.new(delay_millis: 20) { 1 }) }
        JFuture.new { ticks.first(5).sum }
      end
      expect(await(reader)).to eq 5
    end

    it "does not hold their end against a callback" do
      callback = strict { JFuture.every(interval_millis: 1) { 1 }.on_complete(&:to_s) }
      expect(error_of(callback)).to be_a JFuture::CancelledError
    end

    it "ends them after an interrupt too, and leaves those from outside" do
      jobs = [JFuture.every(interval_millis: 1_000) { 1 }]
      expect do
        strict do
          (jobs << JFuture.every(interval_millis: 1) do
             1
           end) && raise(Interrupt)
        end
      end.to raise_error(Interrupt)
      expect(jobs.map { JFuture.cancel(_1) }).to eq [true, false]
    end

    it "raises a run's failure, although the job has gone on" do
      runs = Queue.new
      first = [IOError]
      test = -> { JFuture.every(interval_millis: 1) { first.any? ? raise(first.pop) : runs << 1 } && runs.pop }
      expect { strict(&test) }.to raise_error(IOError)
    end
  end

  describe "failures" do
    it "raises the block's own exception" do
      error = IOError.new
      expect { strict { failing(error) } }.to raise_error(be(error))
    end

    it "raises a failed expectation" do
      expect { strict { JFuture.new { expect(1).to eq 2 } } }
        .to raise_error(RSpec::Expectations::ExpectationNotMetError)
    end

    it "raises that of the oldest future, whichever failed first" do
      test = lambda do
        JFuture.new { gate.pass || raise(KeyError) }
        later = failing
        wait_until { later.is_done? }
      end
      expect { strict_then_open(&test) }.to raise_error(KeyError)
    end

    it "finds one among many futures that have succeeded" do
      pool = new_pool(2)
      expect { strict { unread(failing) && 20_000.times { on(pool) { 1 } } } }.to raise_error(IOError)
    end

    {
      "a callback has not touched" => -> { failing.on_complete { :unread } },
      "a combinator has passed on" => -> { JFuture.all(failing, 1) },
      "a combinator had no use for" => -> { await(JFuture.race(1, failing)) },
      "is a map's" => -> { JFuture.map([1]) { failing } },
      "is the last attempt's" => -> { JFuture.retrying(backoff_millis: 0) { raise IOError } },
      "is a promise's" => -> { JFuture::Promise.new.fail(IOError.new) },
      "is an actor's call's" => -> { JFuture::Actor.new(proc { raise IOError }).call },
      "has killed an actor" => -> { JFuture::Actor.kill(JFuture::Actor.new([]), IOError.new) }
    }.each do |kind, test|
      it "raises one that #{kind}" do
        expect { strict { instance_exec(&test) } }.to raise_error(IOError)
      end
    end

    it "raises a deadline that nothing has read" do
      expect { strict { JFuture.new(deadline_millis: 5, interruptible: true) { sleep } } }
        .to raise_error(TimeoutException, /strict_futures_spec.rb/)
    end

    {
      "was read" => -> { error_of(failing) },
      "was recovered from" => -> { JFuture.recover(failing) { 1 } },
      "went into settled" => -> { JFuture.settled(failing) },
      "went into any, before or after its value" =>
        -> { JFuture.any(failing, JFuture.new { 1 }, failing(delay_millis: 10)) },
      "was retried" => -> { JFuture.retrying(backoff_millis: 0) { |n| n == 1 && raise } },
      "is a cancellation" => -> { JFuture.cancel(JFuture.new(lazy: true) { 1 }) },
      "its scope has raised" => -> { expect { JFuture.scope { unread(failing) } }.to raise_error(IOError) },
      "an inner test has raised" => -> { expect { strict { failing } }.to raise_error(IOError) },
      "is a batch's, whose other items failed too" => lambda {
        50.times { error_of(JFuture.map([IOError] * 8, &method(:raise))) }
        50.times { expect { JFuture.stream(1..8) { raise IOError }.to_a }.to raise_error(IOError) }
      }
    }.each do |kind, test|
      it "accepts one that #{kind}" do
        expect { strict { instance_exec(&test) } }.not_to raise_error
      end
    end

    it "checks a block that ends with break" do
      expect { JFuture::Testing.strict! { break if unread(failing) } }.to raise_error(IOError)
    end

    it "leaves the other failures to the usual report" do
      result = in_runtime(<<~RUBY)
        require "j_future/testing"
        JFuture.on_unhandled_error { |error| puts "reported \#{error.message}" }
        JFuture::Testing.strict! { %w[a b].each { |text| JFuture.new { raise text } } } rescue puts "raised \#{$!.message}"
      RUBY
      expect(result.out).to eq "raised a\nreported b\n"
    end
  end
end
