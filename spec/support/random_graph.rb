# frozen_string_literal: true

# A random graph of futures, and what a sequential reading of the contract allows each to end as. Races make
# that a set of outcomes: a number, :failed or :cancelled. Each block also checks that it sees its own Local.
class RandomGraph
  Node = Struct.new(:kind, :future, :allowed)
  BAD = %i[failed cancelled].freeze
  OWNER = JFuture::Local.new
  KINDS = %i[value failure lazy delayed promise read read_race read_in_scope read_in_fiber read_in_actor flatten
             suspended_fiber abandoned_fiber callback on_success recover all any race settled map].freeze

  attr_reader :nodes, :intrusions

  # The pools are Occupancy objects. Each actor comes with the pool that it runs on.
  def initialize(random, pools, actors)
    @random = random
    @pools = pools
    @actors = actors
    @nodes = []
    @later = []
    @intrusions = Queue.new
    add(:value)
    40.times { add(KINDS.sample(random: random)) }
    @later.shuffle(random: random).each(&:call)
  end

  private

  def add(kind)
    @owner = Object.new
    future, allowed = OWNER.bind(@owner) { send(kind, *Array.new(2) { @nodes.sample(random: @random) }) }
    if @random.rand < 0.08
      @later << -> { JFuture.cancel(future) }
      allowed |= [:cancelled]
    end
    @nodes << Node.new(kind, future, allowed.uniq)
  end

  # Hands a function its options and a block, which gets the pool as its last argument.
  def start(function, *arguments, pool: @pools.sample(random: @random), **options, &block)
    JFuture.public_send(function, *arguments, executor: pool.executor, **options, &watched(pool, &block))
  end

  def watched(pool)
    owner = @owner
    proc do |argument|
      pool.running { yield argument, pool }
    ensure
      @intrusions << OWNER.value unless OWNER.value.equal?(owner)
    end
  end

  def number = @random.rand(7)
  def constant(value, **options) = [start(:new, **options) { value }, [value]]
  def pairs(left, right, &block) = left.allowed.product(right.allowed).flat_map(&block)

  # A block that reads a cancelled future has itself failed.
  def reading(outcome) = BAD.include?(outcome) ? :failed : (outcome + 1) % 7
  def reader(*sources, &read) = [start(:new) { |_, pool| (read.call(pool) + 1) % 7 }, readings(*sources)]
  def readings(*sources) = sources.flat_map(&:allowed).map { |one| reading(one) }

  def value(*) = constant(number)
  def lazy(*) = constant(number, lazy: true)
  def delayed(*) = constant(number, delay_millis: 0.1)
  def failure(*) = [start(:new) { raise IOError }, [:failed]]
  def flatten(source, _) = [start(:new) { source.future }, source.allowed]
  def race(left, right) = [JFuture.race(left.future, right.future), left.allowed | right.allowed]

  def read(source, _) = reader(source) { |pool| pool.await(source.future) }
  def read_race(left, right) = reader(left, right) { |pool| pool.await(JFuture.race(left.future, right.future)) }
  def read_in_fiber(source, _) = reader(source) { |pool| Fibers.run { pool.await(source.future) } }

  def read_in_scope(source, _)
    other = @pools.sample(random: @random)
    reader(source) do |pool|
      pool.waiting { JFuture.scope(deadline_millis: 3_600_000) { other.future { other.await(source.future) } } }
    end
  end

  def read_in_actor(source, _)
    actor, pool = @actors.sample(random: @random)
    [actor.call(&watched(pool) { (pool.await(source.future) + 1) % 7 }), readings(source)]
  end

  def rows = Enumerator.new { |out| OWNER.bind(:fiber) { JFuture.scope { loop { out << OWNER.value } } } }

  def suspended_fiber(source, _)
    reader(source) do |pool|
      open = rows.tap(&:next)
      pool.await(source.future).tap { @intrusions << :lost unless open.next == :fiber }
    end
  end

  def abandoned_fiber(source, _) = reader(source) { |pool| rows.next && pool.await(source.future) }

  def promise(*)
    promise = JFuture::Promise.new
    value = number
    @later << -> { promise.fulfill(value) }
    [promise.future, [value]]
  end

  def callback(source, _)
    pool = @pools.sample(random: @random)
    [source.future.on_complete(executor: pool.executor, &watched(pool) { |n| (n + 1) % 7 }), readings(source)]
  end

  def on_success(source, _)
    [start(:on_success, source.future) { |n| (n + 1) % 7 },
     source.allowed.map { |one| BAD.include?(one) ? one : reading(one) }]
  end

  def recover(source, _)
    [start(:recover, source.future) { 0 }, source.allowed.map { |one| BAD.include?(one) ? 0 : one }]
  end

  def summed(future, left, right)
    [start(:on_success, future) { |both| both.sum % 7 },
     pairs(left, right) { |both| both.intersect?(BAD) ? both & BAD : both.sum % 7 }]
  end

  def all(left, right) = summed(JFuture.all(left.future, right.future), left, right)

  def map(left, right)
    summed(start(:map, [left, right], concurrency: 1 + (number % 2)) { |node, _| node.future }, left, right)
  end

  def any(left, right)
    [JFuture.any(left.future, right.future), pairs(left, right) { |both| (both - BAD).empty? ? :failed : both - BAD }]
  end

  def settled(left, right)
    [start(:on_success, JFuture.settled(left.future, right.future)) { |both| both.count(&:error) },
     pairs(left, right) { |both| both.count { |one| BAD.include?(one) } }]
  end
end
