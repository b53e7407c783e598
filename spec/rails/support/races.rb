# frozen_string_literal: true

# Forces two parties into one place, so that a spec does not rely on chance.
module Races
  # Runs both blocks as futures. The first stops at its first call of `midway`, until the second has ended or can get
  # no further. Without a lock, the second thus runs in the middle of the first.
  def race(first, second)
    stop = new_gate
    @stop = stop
    earlier = JFuture.new { first.call }
    stop.arrival
    later = started(&second)
    until_held_up(later)
    stop.open
    [await(earlier), await(later.future)]
  end

  def midway
    stop = @stop
    @stop = nil
    stop&.pass
  end

  Run = Struct.new(:future, :thread)

  def started(**options)
    threads = Queue.new
    Run.new(JFuture.new(**options) { (threads << Thread.current) && yield }, threads.pop)
  end

  def until_held_up(run) = wait_until { run.future.is_done? || held_up?(run.thread) }

  def held_up?(thread)
    native = JRuby.reference(thread).native_thread
    native.state.to_s == "WAITING" && native.stack_trace.any? { _1.class_name.end_with?(".waiting.Wait") }
  end

  # Calls `midway` when the object's own method has been called, or has returned.
  def stop_in(object, name, at: :start)
    spec = self
    object.define_singleton_method(name) do |*args, **keywords, &block|
      spec.midway if at == :start
      super(*args, **keywords, &block).tap { spec.midway if at == :end }
    end
  end
end
