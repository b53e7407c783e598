# frozen_string_literal: true

# A random graph of futures, and what a sequential reading of the contract allows each to end as. Races make
# that a set of outcomes: a number, :failed or :cancelled.
class RandomGraph
  Node = Struct.new(:kind, :future, :allowed)
  BAD = %i[failed cancelled].freeze
  KINDS = %i[value failure lazy delayed promise read flatten callback on_success recover all any race settled
             map].freeze

  attr_reader :nodes

  def initialize(random, pools, reading_pools)
    @random = random
    @pools = pools
    @reading_pools = reading_pools
    @nodes = []
    @later = []
    add(:value)
    40.times { add(KINDS.sample(random: random)) }
    @later.shuffle(random: random).each(&:call)
  end

  private

  def add(kind)
    future, allowed = send(kind, *Array.new(2) { @nodes.sample(random: @random) })
    if @random.rand < 0.08
      @later << -> { JFuture.cancel(future) }
      allowed |= [:cancelled]
    end
    @nodes << Node.new(kind, future, allowed.uniq)
  end

  def pool = { executor: @pools.sample(random: @random) }
  def number = @random.rand(7)
  def constant(value, **options) = [JFuture.new(**pool, **options) { value }, [value]]
  def pairs(left, right, &block) = left.allowed.product(right.allowed).flat_map(&block)

  # A block that reads a cancelled future has itself failed.
  def reading(outcome) = BAD.include?(outcome) ? :failed : (outcome + 1) % 7

  def value(*) = constant(number)
  def lazy(*) = constant(number, lazy: true)
  def delayed(*) = constant(number, delay_millis: 0.1)
  def failure(*) = [JFuture.new(**pool) { raise IOError }, [:failed]]
  def flatten(source, _) = [JFuture.new(**pool) { source.future }, source.allowed]
  def race(left, right) = [JFuture.race(left.future, right.future), left.allowed | right.allowed]

  def read(source, _)
    [JFuture.new(executor: @reading_pools.sample(random: @random)) { (source.future + 1) % 7 },
     source.allowed.map { |one| reading(one) }]
  end

  def promise(*)
    promise = JFuture::Promise.new
    value = number
    @later << -> { promise.fulfill(value) }
    [promise.future, [value]]
  end

  def callback(source, _)
    [source.future.on_complete(**pool) { |n| (n + 1) % 7 }, source.allowed.map { |one| reading(one) }]
  end

  def on_success(source, _)
    [JFuture.on_success(source.future, **pool) { |n| (n + 1) % 7 },
     source.allowed.map { |one| BAD.include?(one) ? one : reading(one) }]
  end

  def recover(source, _)
    [JFuture.recover(source.future, **pool) { 0 }, source.allowed.map { |one| BAD.include?(one) ? 0 : one }]
  end

  def summed(future, left, right)
    [JFuture.on_success(future, **pool) { |both| both.sum % 7 },
     pairs(left, right) { |both| both.intersect?(BAD) ? both & BAD : both.sum % 7 }]
  end

  def all(left, right) = summed(JFuture.all(left.future, right.future), left, right)

  def map(left, right)
    summed(JFuture.map([left, right], concurrency: 1 + (number % 2), **pool, &:future), left, right)
  end

  def any(left, right)
    [JFuture.any(left.future, right.future), pairs(left, right) { |both| (both - BAD).empty? ? :failed : both - BAD }]
  end

  def settled(left, right)
    [JFuture.on_success(JFuture.settled(left.future, right.future), **pool) { |both| both.count(&:error) },
     pairs(left, right) { |both| both.count { |one| BAD.include?(one) } }]
  end
end

RSpec.describe "random graphs of futures" do
  first_seed = Integer(ENV.fetch("SEED") { Random.new_seed % (2**32) })

  it "end as a sequential model says (SEED=#{first_seed})" do
    pools = [new_pool(1), new_pool(2)]
    pools << Factory.create_throttled(name: new_name, on: pools.last, limit: 1)
    Integer(ENV.fetch("GRAPHS", 300)).times do |offset|
      random = Random.new(first_seed + offset)
      reading_pools = [pools.take(1), pools.drop(1), pools].sample(random: random)
      graph = RandomGraph.new(random, pools, reading_pools)
      outcomes = await(JFuture.settled(graph.nodes.map(&:future)), timeout_millis: 30_000)
      # Two full pools whose blocks read each other's may have no way out but an error. They never hang.
      next if reading_pools == pools && outcomes.any? { |outcome| outcome.error.is_a?(JFuture::DeadlockError) }

      graph.nodes.zip(outcomes).each_with_index do |(node, outcome), index|
        expect(node.allowed).to include(outcome.value || outcome.state),
                                "SEED=#{first_seed + offset}: node #{index} (#{node.kind}) gave #{outcome.inspect}"
      end
    rescue TimeoutException
      raise "SEED=#{first_seed + offset} hung"
    end
  end
end
