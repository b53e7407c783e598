# frozen_string_literal: true

require_relative "kinds"

# One wave of futures, and the checks on it. Each future that a pool accepts gets a witness: a callback that must run
# exactly once, and see what a later reader sees. Every block must see the Local that was bound for its future.
class Wave
  include Kinds

  SIZE = 2_000
  Rejected = Java::JavaUtilConcurrent::RejectedExecutionException
  DRAWN = WEIGHTS.flat_map { |kind, weight| [kind] * weight }.freeze
  OWNER = JFuture::Local.new

  # Some blocks outlive their wave, and nothing reads their errors.
  STRAYS = Queue.new

  attr_reader :tally

  def initialize(random, number)
    @random = random
    @first_owner = number * SIZE
    @tally = Hash.new(0)
    @runs, @calls = Array.new(2) { java.util.concurrent.atomic.AtomicIntegerArray.new(SIZE) }
    @last = JFuture.from(0)
    @actor = JFuture::Actor.supervise(max_restarts: SIZE, on: [IOError], executor: :main) { Fragile.new }
  end

  def run
    entries = Array.new(SIZE) { |index| owner.bind(@first_owner + index) { start(index) } }.compact
    JFuture.await(JFuture.all(entries.map(&:last)), timeout_millis: 120_000)
    entries.each { |entry| check(*entry) }
    JFuture.await(JFuture::Actor.stop(@actor), timeout_millis: 120_000)
    abort STRAYS.pop unless STRAYS.empty?
    self
  end

  private

  def owner = OWNER
  def work(index) = owned(index) && @runs.increment_and_get(index) && index

  def owned(index)
    owner.value == @first_owner + index or STRAYS << "the block of #{@first_owner + index} saw #{owner.value.inspect}"
  end

  def start(index)
    kind = DRAWN.sample(random: @random)
    future = send(kind, index)
    witness = future.on_complete { |seen| owned(index) && @calls.increment_and_get(index) && [seen] }
    @last = future if kind == :plain
    [kind, index, future, witness]
  rescue Rejected
    raise unless kind == :crowded

    @tally[:rejected] += 1
    nil
  end

  def check(kind, index, future, witness)
    outcome = final_outcome(future)
    abort "a #{kind} future ran #{@runs.get(index)} times" if @runs.get(index) > 1
    abort "a #{kind} future had #{@calls.get(index)} callbacks" if @calls.get(index) != 1
    abort "a #{kind} future gave #{outcome.inspect}, for #{index}" unless expected?(kind, index, outcome)
    @tally[outcome.state] += 1
    compare(JFuture.outcome(witness.first), outcome)
  end

  def expected?(kind, index, outcome)
    return false unless STATES.fetch(kind, %i[fulfilled]).include?(outcome.state)

    case outcome.state
    when :fulfilled then outcome.value == index
    when :failed then outcome.error.is_a?(kind == :deadline ? java.util.concurrent.TimeoutException : IOError)
    else true
    end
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
end
