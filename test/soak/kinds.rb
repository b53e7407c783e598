# frozen_string_literal: true

# The ways in which the soak makes a future. Each runs `work` at most once, and gives its index if it succeeds.
module Kinds
  FAILURE = IOError.new("planned").tap { |error| error.set_backtrace([]) }

  # How often each is drawn. A Fiber may be a thread, which ends only once the collector has found it.
  WEIGHTS = { plain: 800, failing: 100, timed: 100, deadline: 100, cancelled: 100, interrupted: 100, crowded: 100,
              nested: 100, delayed: 100, combined: 100, raced: 20, scoped: 20, broken_scope: 10, periodic: 20,
              supervised: 20, restarted: 10, streamed: 10, enumerated: 1 }.freeze

  # The states that each may end in, if not only :fulfilled.
  STATES = { failing: %i[failed], broken_scope: %i[failed], deadline: %i[fulfilled failed],
             cancelled: %i[fulfilled cancelled], interrupted: %i[fulfilled cancelled] }.freeze

  # Behind the supervised actor. A crash leaves it unusable, so the next call needs a fresh one.
  class Fragile
    def perform = @broken ? raise("not restarted") : yield
    def crash = (@broken = true) && raise(FAILURE)
  end

  private

  def plain(index, **options) = JFuture.new(executor: :main, **options) { work(index) }
  def failing(index) = on(:main, index) { work(index) && raise(FAILURE) }
  def timed(index) = plain(index, access_timeout_millis: 0.01)
  def deadline(index) = plain(index, deadline_millis: 0.05)
  def cancelled(index, **options) = [plain(index, **options)].each { |future| JFuture.cancel(future) }.first
  def interrupted(index) = cancelled(index, interruptible: true)
  def crowded(index) = plain(index, executor: :tiny)
  def nested(index) = on(:main, index) { plain(index) + 0 }
  def delayed(index) = plain(index, delay_millis: 0.1)
  def combined(index) = JFuture.on_success(JFuture.all(@last, plain(index))) { |both| owned(index) && both.last }
  def scoped(index) = on(:main, index) { JFuture.scope { on(:main, index) { plain(index) } } }
  def streamed(index) = on(:main, index) { JFuture.stream(1.., concurrency: 2) { owned(index) }.first && work(index) }
  def supervised(index) = @actor.perform { work(index) }
  def restarted(index) = JFuture.recover(@actor.crash, IOError) { supervised(index) }

  # Each of the two pools has one thread, and so is full while this block waits.
  def raced(index)
    pools = %i[left right].rotate(index)
    on(pools.first, index) { work(JFuture.await(JFuture.race(pools.map { |pool| on(pool, index) { index } }))) }
  end

  def broken_scope(index)
    on(:main, index) { JFuture.scope { [JFuture.new(delay_millis: 3_600_000) { nil }, failing(index)].size } }
  end

  def periodic(index)
    enough = JFuture::Promise.new
    runs = 0
    job = JFuture.every(interval_millis: 0.1, cancel_on: enough) do
      enough.fulfill(true) if owned(index) && (runs += 1) == 2
    end
    JFuture.recover(job, JFuture::CancelledError) { work(index) }
  end

  # The Enumerator is left inside a binding of its own, which must reach no block.
  def enumerated(index)
    on(:main, index) do
      Enumerator.new { |values| (plain(index) + 0).then { |value| owner.bind(:fiber) { values << value } } }.next
    end
  end

  # The block sees its own Local before its work, and after any waits in it.
  def on(pool, index) = JFuture.new(executor: pool) { owned(index) && [yield, owned(index)].first }
end
