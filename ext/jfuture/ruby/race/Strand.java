package jfuture.ruby.race;

import java.util.function.Supplier;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.ThreadStates;
import org.jruby.runtime.ThreadContext;

/** Code that runs in order: a request or a test, one run of a block, or a Thread. */
final class Strand {
  /** The locks that a strand holds, the latest first. Only the application's own give an order. */
  record Held(int lock, boolean givesOrder, long step, @Nullable Held outer) {
    static boolean overlap(@Nullable Held first, @Nullable Held second) {
      for (Held held = first; held != null; held = held.outer) {
        if (find(second, held.lock) != null) {
          return true;
        }
      }
      return false;
    }

    private static @Nullable Held find(@Nullable Held held, int lock) {
      return held == null || held.lock == lock ? held : find(held.outer, lock);
    }

    private static @Nullable Held without(@Nullable Held held, int lock) {
      if (held == null || held.lock == lock) {
        return held == null ? null : held.outer;
      }
      return new Held(held.lock, held.givesOrder, held.step, without(held.outer, lock));
    }
  }

  final Tracking tracking;
  final int id;

  /** Says where it was made, for a message. */
  final String label;

  // These three are guarded by the tracking.
  Clock clock;

  /** What the last call may have waited for. It is acquired before the strand's next step. */
  @Nullable Object owed;

  /** Whether it has been running since before its tracking woke, so that a wait may be unseen. */
  boolean hasSlept;

  @Nullable Phase phase;
  @Nullable Held held;

  /** What the last probe has read, in case it is the test of a memo. */
  @Nullable Location lastRead;

  /** The place of the last call that it has made while its tracking was awake. */
  @Nullable String lastCall;

  /** Whether the application itself is calling a lock, a Queue or a Thread just now. */
  boolean callsPrimitive;

  boolean isThread;

  /** Whether its order cannot be known, so that its uses are not recorded. */
  boolean isIgnored;

  /** Puts the strand's own events in order. */
  private long steps;

  private long lastFork;

  Strand(Tracking tracking, int id, String label, Clock clock) {
    this.tracking = tracking;
    this.id = id;
    this.label = label;
    this.clock = clock;
    this.hasSlept = !tracking.isAwake();
  }

  static @Nullable Strand of(ThreadContext context) {
    return of(ThreadStates.of(context.getThread()));
  }

  /** Null unless the thread's code is tracked. A Fiber is a part of the strand that runs it. */
  static @Nullable Strand of(ThreadState thread) {
    return thread.root().strand instanceof Strand strand && strand.tracking.isOpen()
        ? strand
        : null;
  }

  long step() {
    return ++steps;
  }

  void noteFork() {
    lastFork = step();
  }

  /** Whether no block that this strand has made can have seen what it has made since that step. */
  boolean isAloneSince(long step) {
    return step > lastFork;
  }

  boolean takeCallOfPrimitive() {
    boolean called = callsPrimitive;
    callsPrimitive = false;
    return called;
  }

  int depth() {
    return phase == null ? 0 : phase.depth();
  }

  /** Returns the depth to give to {@link #leave}. */
  int enter(Phase.Kind kind, @Nullable Object subject) {
    int outside = depth();
    phase = new Phase(kind, subject, step(), phase);
    return outside;
  }

  /** Also ends the phases inside, which an exception or a jump has left open. */
  void leave(int depth) {
    while (phase != null && phase.depth() > depth) {
      Phase ended = phase;
      phase = ended.outer;
      ended.isOver = true;
      if (ended.kind == Phase.Kind.CALL && ended.subject != null) {
        tracking.meet(this, ended.subject);
      }
    }
  }

  <V> V holding(Object lock, boolean givesOrder, Supplier<V> work) {
    lock(lock, givesOrder);
    try {
      return work.get();
    } finally {
      unlock(lock);
    }
  }

  void lock(Object lock, boolean givesOrder) {
    held = new Held(System.identityHashCode(lock), givesOrder, step(), held);
    resume(lock);
  }

  void unlock(Object lock) {
    pause(lock);
    held = Held.without(held, System.identityHashCode(lock));
  }

  /** The strand is about to let go of the lock, perhaps only to wait for a condition. */
  void pause(Object lock) {
    if (givesOrder(lock)) {
      tracking.release(this, lock);
    }
  }

  void resume(Object lock) {
    if (givesOrder(lock)) {
      tracking.acquire(this, lock);
    }
  }

  private boolean givesOrder(Object lock) {
    Held entry = Held.find(held, System.identityHashCode(lock));
    return entry != null && entry.givesOrder;
  }

  /** Locations keep a strand that has ended, and need only its number and its label. */
  void forget() {
    clock = Clock.EMPTY;
    owed = null;
    phase = null;
    held = null;
    lastRead = null;
  }
}
