# frozen_string_literal: true

# Small programs with a race, or with none. Each runs as a strict test on a given pool. This file is loaded before the
# detector, so it is a library; the cases beside it are the application.
class RaceCases
  RACY = {} # rubocop:disable Style/MutableConstant
  ORDERLY = {} # rubocop:disable Style/MutableConstant

  # Its waits and its lock are out of the detector's sight.
  class Latch
    def initialize
      @mutex = Mutex.new
      @opened = ConditionVariable.new
    end

    def open = @mutex.synchronize { (@open = true) && @opened.broadcast }
    def wait = @mutex.synchronize { @opened.wait(@mutex) until @open }
  end

  # Makes its value once, and takes no lock after that.
  class Lazy
    LOCK = Mutex.new

    def value = @value || LOCK.synchronize { @value ||= yield }
  end

  class Options < Hash
    def size! = fetch(:size)
  end

  LOG_LOCK = Monitor.new

  def self.racy(name, subject, &program) = RACY[name] = [program, subject]
  def self.orderly(name, &program) = ORDERLY[name] = program

  def self.missed(pool)
    RACY.reject { |_, (program, subject)| new(pool).races(program)&.include?("two uses of #{subject}:") }.keys
  end

  def self.false_alarms(pool)
    ORDERLY.filter_map { |name, program| new(pool).races(program)&.then { "#{name}: #{_1}" } }
  end

  def initialize(pool)
    @pool = pool
  end

  # The message of the program's RaceError, or nil.
  def races(program)
    JFuture::Testing.strict! { instance_exec(&program) }
    nil
  rescue JFuture::RaceError => e
    e.message
  end

  private

  attr_reader :pool

  def go(**options, &block) = JFuture.new(executor: pool, **options, &block)
  def each_of(items, **options, &block) = JFuture.await(JFuture.map(items, executor: pool, **options, &block))
  def twice(&block) = each_of([1, 2], &block)
  def await(future) = JFuture.await(future)
  def log = LOG_LOCK.synchronize { nil }
  def exclusively(&block) = LOG_LOCK.synchronize(&block)
  def in_background(&block) = Thread.new(&block)
  def on_another_thread(&block) = Thread.new(&block).value
  def asleep(thread) = (Thread.pass until thread.status == "sleep") || true
  def use(*values) = values
end
