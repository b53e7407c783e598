# frozen_string_literal: true

# A few linked, supervised actors, and threads that call, crash, kill, stop and link them at random. It notes
# what it did and what it saw, for a spec to judge.
class ActorBrawl
  Call = Struct.new(:actor, :sender, :number, :error, :future, :runs, :callbacks, :heard)
  Crash = Class.new(StandardError)
  Kill = Class.new(StandardError)

  # Notes each call that finds another inside, or that reaches an object which should have been replaced.
  class Fragile
    def initialize(inside, faults)
      @inside = inside
      @faults = faults
    end

    def take(call, log)
      @faults << "two calls at once" unless @inside.increment_and_get == 1
      @faults << "a call reached a crashed object" if @crashed
      call.runs.increment_and_get
      log << call
      Thread.pass
      (@crashed = true) && raise(call.error) if call.error

      call.number
    ensure
      @inside.decrement_and_get
    end
  end

  attr_reader :actors, :calls, :logs, :links, :kills, :faults, :stopped

  def initialize(random, executors)
    @faults, @kills, @links, @stopped = Array.new(4) { java.util.concurrent.ConcurrentLinkedQueue.new }
    @actors = Array.new(4) { new_actor(random, executors.sample(random: random)) }
    @logs = Array.new(4) { [] }
    senders = Array.new(3) { |sender| [sender, Random.new(random.rand(2**32))] }
    @calls = senders.map { |sender, own| Thread.new { Array.new(40) { |n| act(own, sender, n) }.grep(Call) } }
                    .flat_map(&:value)
  end

  private

  def counter = java.util.concurrent.atomic.AtomicInteger.new

  def new_actor(random, executor)
    inside = counter
    objects = counter
    breaks_at = 2 + random.rand(8)
    options = { max_restarts: random.rand(6), within_millis: Float::INFINITY, mailbox_size: 20, executor: executor }
    JFuture::Actor.supervise(**options) do
      @faults << "a restart during a call" unless inside.get.zero?
      objects.increment_and_get == breaks_at ? raise(Crash) : Fragile.new(inside, @faults)
    end
  end

  def act(random, sender, number)
    one, other = Array.new(2) { random.rand(4) }
    case random.rand(120)
    when 0 then Kill.new.then { |error| @kills << [one, error] if JFuture::Actor.kill(actors[one], error) }
    when 1 then [@stopped << one, JFuture::Actor.stop(actors[one])]
    when 2, 3 then JFuture::Actor.link(actors[one], actors[other]) || (@links << [one, other])
    else send_call(Call.new(one, sender, number, (Crash.new if random.rand(12).zero?), nil, counter, counter))
    end
  end

  def send_call(call)
    call.future = actors[call.actor].take(call, logs[call.actor])
    call.heard = call.future.on_complete { call.callbacks.increment_and_get }
    call
  rescue Java::JavaUtilConcurrent::RejectedExecutionException
    nil
  end
end
