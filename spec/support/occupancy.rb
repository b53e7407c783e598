# frozen_string_literal: true

# An executor that counts its blocks that are running, on itself and on what is beneath it.
class Occupancy
  attr_reader :executor, :limit

  def initialize(executor, limit, beneath = nil)
    @executor = executor
    @limit = limit
    @beneath = beneath
    @now, @most = Array.new(2) { java.util.concurrent.atomic.AtomicInteger.new }
  end

  def most = @most.get

  def running
    add(1)
    yield
  ensure
    add(-1)
  end

  def waiting
    add(-1)
    yield
  ensure
    add(1)
  end

  def future(**options, &block) = JFuture.new(executor: executor, **options) { running(&block) }
  def await(future) = waiting { JFuture.await(future) }

  protected

  def add(change)
    now = @now.add_and_get(change)
    most = @most.get
    most = @most.get until now <= most || @most.compare_and_set(most, now)
    @beneath&.add(change)
  end
end
