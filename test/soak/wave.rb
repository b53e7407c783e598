# frozen_string_literal: true

# One wave of futures, and the checks on it.
class Wave
  SIZE = 2_000
  Rejected = Java::JavaUtilConcurrent::RejectedExecutionException
  FAILURE = IOError.new("planned").tap { |error| error.set_backtrace([]) }
  KINDS = ((%i[plain] * 8) + %i[failing timed deadline cancelled interrupted crowded nested delayed combined]).freeze

  attr_reader :tally

  def initialize(random)
    @random = random
    @tally = Hash.new(0)
    @runs, @calls = Array.new(2) { java.util.concurrent.atomic.AtomicIntegerArray.new(SIZE) }
    @last = JFuture.from(0)
  end

  def run
    entries = Array.new(SIZE) { |index| start(index) }.compact
    JFuture.await(JFuture.all(entries.map(&:last)), timeout_millis: 120_000)
    entries.each { |entry| check(*entry) }
    self
  end

  private

  def start(index)
    kind = KINDS.sample(random: @random)
    future = send(kind, index)
    witness = future.on_complete { |seen| @calls.increment_and_get(index) && [seen] }
    @last = future if kind == :plain
    [index, future, witness]
  rescue Rejected
    @tally[:rejected] += 1
    nil
  end

  def check(index, future, witness)
    outcome = final_outcome(future)
    seen = JFuture.outcome(witness.first)
    abort "future #{index} ran #{@runs.get(index)} times" if @runs.get(index) > 1
    abort "future #{index} had #{@calls.get(index)} callbacks" if @calls.get(index) != 1
    abort "future #{index} gave #{outcome.inspect}" unless [nil, index].include?(outcome.value)
    @tally[outcome.state] += 1
    compare(seen, outcome)
  end

  # A callback's own timeout says nothing of the future, which goes on.
  def compare(seen, outcome)
    return if [seen.state, seen.value] == [outcome.state, outcome.value]

    abort "saw #{seen.inspect}, then #{outcome.inspect}" unless seen.error.is_a?(java.util.concurrent.TimeoutException)
    @tally[:callback_timeouts] += 1
  end

  def final_outcome(future)
    give_up = Time.now + 120 unless future.is_done?
    Time.now < give_up ? Thread.pass : abort("a future never settled") until future.is_done?
    JFuture.outcome(future)
  end

  def work(index) = @runs.increment_and_get(index) && index
  def plain(index, **options) = JFuture.new(executor: :main, **options) { work(index) }
  def failing(index) = JFuture.new(executor: :main) { work(index) && raise(FAILURE) }
  def timed(index) = plain(index, access_timeout_millis: 0.01)
  def deadline(index) = plain(index, deadline_millis: 0.05)
  def cancelled(index, **options) = [plain(index, **options)].each { |future| JFuture.cancel(future) }.first
  def interrupted(index) = cancelled(index, interruptible: true)
  def crowded(index) = plain(index, executor: :tiny)
  def nested(index) = JFuture.new(executor: :main) { plain(index) + 0 }
  def delayed(index) = plain(index, delay_millis: 0.1)
  def combined(index) = JFuture.on_success(JFuture.all(@last, plain(index)), &:last)
end
