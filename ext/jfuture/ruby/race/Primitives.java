package jfuture.ruby.race;

import java.util.List;
import java.util.function.Supplier;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Ordering;
import jfuture.ruby.proxy.StandIn;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.ThreadStates;
import org.jruby.Ruby;
import org.jruby.RubyModule;
import org.jruby.RubyNumeric;
import org.jruby.RubyThread;
import org.jruby.ext.thread.SizedQueue;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Hears the order that Ruby's own Mutex, Monitor, Queue and Thread give, whoever calls them. */
record Primitives(Detector detector) {
  /** What happens around a call that tracked code makes. */
  private interface Hook {
    IRubyObject around(Strand strand, Call call, StandIn.Original original);
  }

  void install(Ruby runtime) {
    RubyModule mutex = runtime.getClassFromPath("Thread::Mutex");
    RubyModule monitor = runtime.getClassFromPath("Monitor");
    RubyModule queue = runtime.getClassFromPath("Thread::Queue");
    RubyModule thread = runtime.getThread();
    hook(mutex, "synchronize", Primitives::synchronize);
    hook(mutex, "lock try_lock", Primitives::lock);
    hook(mutex, "unlock", Primitives::unlock);
    hook(mutex, "sleep", Primitives::sleep);
    hook(monitor, "synchronize mon_synchronize", Primitives::synchronize);
    hook(monitor, "enter mon_enter try_enter mon_try_enter try_mon_enter", Primitives::lock);
    hook(monitor, "exit mon_exit", Primitives::unlock);
    hook(monitor, "wait_for_cond", Primitives::sleep);
    hook(queue, "pop shift deq", Primitives::pop);
    hook(queue, "closed?", Primitives::isClosed);
    hook(thread, "initialize", Primitives::spawn);
    hook(thread.getSingletonClass(), "start", Primitives::start);
    hook(thread, "join value", (strand, call, original) -> join(strand, call, original, true));
    hook(
        thread,
        "alive? status",
        (strand, call, original) -> join(strand, call, original, strand.takeCallOfPrimitive()));
    // A tracking also has to hear of the messages that others send.
    for (RubyModule type : List.of(queue, runtime.getClassFromPath("Thread::SizedQueue"))) {
      List.of("push", "<<", "enq").forEach(name -> StandIn.install(type, name, this::push));
    }
    StandIn.install(queue, "close", this::close);
  }

  private void hook(RubyModule owner, String names, Hook hook) {
    var detour =
        new StandIn.Detour() {
          @Override
          public boolean letsPass(ThreadContext context) {
            Strand strand = detector.open.isEmpty() ? null : Strand.of(context);
            return strand == null
                || !(strand.tracking.isAwake() || strand.callsPrimitive || strand.held != null);
          }

          @Override
          public IRubyObject around(Call call, StandIn.Original original) {
            Strand strand = Strand.of(call.context());
            return strand == null ? original.call(call) : hook.around(strand, call, original);
          }
        };
    for (String name : names.split(" ", -1)) {
      StandIn.install(owner, name, detour);
    }
  }

  private static IRubyObject synchronize(Strand strand, Call call, StandIn.Original original) {
    if (!strand.takeCallOfPrimitive() || !call.block().isGiven()) {
      return strand.holding(call.self(), false, () -> original.call(call));
    }
    // The order has to be taken and given inside the lock.
    Supplier<IRubyObject> inside = () -> strand.holding(call.self(), true, call::yieldNothing);
    Block block = Blocks.of(call.context(), (context, nothing) -> inside.get());
    return original.call(new Call(call.context(), call.self(), call.args(), block));
  }

  private static IRubyObject lock(Strand strand, Call call, StandIn.Original original) {
    boolean givesOrder = strand.takeCallOfPrimitive();
    IRubyObject result = original.call(call);
    if (result != call.context().fals) {
      strand.lock(call.self(), givesOrder);
    }
    return result;
  }

  private static IRubyObject unlock(Strand strand, Call call, StandIn.Original original) {
    strand.unlock(call.self());
    return original.call(call);
  }

  /** ConditionVariable#wait calls this. */
  private static IRubyObject sleep(Strand strand, Call call, StandIn.Original original) {
    strand.pause(call.self());
    try {
      return original.call(call);
    } finally {
      strand.resume(call.self());
    }
  }

  private IRubyObject push(Call call, StandIn.Original original) {
    if (call.args().length > 0) {
      detector.sending(call.self(), call.arg(0));
    }
    IRubyObject result = original.call(call);
    if (call.self() instanceof SizedQueue && !detector.open.isEmpty()) {
      int capacity = RubyNumeric.num2int(call.self().callMethod(call.context(), "max"));
      detector.sent(call.self(), capacity, null);
    }
    return result;
  }

  private IRubyObject close(Call call, StandIn.Original original) {
    detector.sending(call.self(), call.self());
    return original.call(call);
  }

  private static IRubyObject pop(Strand strand, Call call, StandIn.Original original) {
    boolean isOwn = strand.takeCallOfPrimitive();
    IRubyObject queue = call.self();
    if (queue instanceof SizedQueue) {
      strand.tracking.release(strand, queue);
    }
    IRubyObject message = original.call(call);
    // Nil may be a message, or else stand for a timeout or for the queue's end.
    boolean isEnd = message.isNil() && queue.callMethod(call.context(), "closed?").isTrue();
    boolean mayBeForeign = isOwn && !(message.isNil() && (isEnd || call.args().length > 0));
    strand.tracking.received(strand, queue, message, null, mayBeForeign);
    return message;
  }

  private static IRubyObject isClosed(Strand strand, Call call, StandIn.Original original) {
    IRubyObject result = original.call(call);
    if (result.isTrue()) {
      strand.tracking.received(strand, call.self(), call.self(), null, true);
    }
    return result;
  }

  /** Only a Thread that the application itself makes is tracked. */
  private static IRubyObject spawn(Strand strand, Call call, StandIn.Original original) {
    if (strand.takeCallOfPrimitive() && call.block().isGiven() && !strand.tracking.hasEnded) {
      String label = "the Thread made at " + Blocks.source(call.block());
      Strand child = strand.tracking.start(label, strand.tracking.fork(strand), call.self());
      child.isThread = true;
      ThreadStates.of((RubyThread) call.self()).strand = child;
    }
    return original.call(call);
  }

  /** For Thread itself, start differs from new only in that it does not call initialize. */
  private static IRubyObject start(Strand strand, Call call, StandIn.Original original) {
    IRubyObject type = call.self();
    if (!strand.callsPrimitive
        || !call.block().isGiven()
        || type != type.getRuntime().getThread()) {
      return original.call(call);
    }
    var maker = type.getMetaClass().searchMethod("new");
    return new StandIn.Original(maker, original.module(), "new", original.callInfo()).call(call);
  }

  /** A Thread that is not tracked may have waited for anything, if the caller is after its end. */
  private static IRubyObject join(
      Strand strand, Call call, StandIn.Original original, boolean wantsEnd) {
    strand.callsPrimitive = false;
    RubyThread thread = (RubyThread) call.self();
    try {
      return original.call(call);
    } finally {
      ThreadState state = thread.isAlive() ? null : ThreadStates.find(thread);
      if (state != null
          && state.strand instanceof Strand ended
          && ended.tracking.equals(strand.tracking)) {
        strand.tracking.join(strand, ended);
      } else if (wantsEnd && !thread.isAlive()) {
        strand.tracking.acquire(strand, Ordering.UNKNOWN);
      }
    }
  }
}
