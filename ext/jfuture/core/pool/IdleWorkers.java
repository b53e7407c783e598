package jfuture.core.pool;

import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import jfuture.core.util.Durations;
import jfuture.core.util.Invariants;

/**
 * Parks and wakes a pool's idle workers. A wake-up costs far more than a small task, so only one
 * worker at a time is sent to search for work, and it sends the next if it leaves any behind.
 */
class IdleWorkers {
  private final BooleanSupplier hasWork;
  private final AtomicInteger searching = new AtomicInteger();

  // A stack: the worker that went idle last has the warmest cache, and the rest can time out.
  private final ArrayDeque<Sleeper> sleepers = new ArrayDeque<>();
  private volatile boolean anySleeper;

  IdleWorkers(BooleanSupplier hasWork) {
    this.hasWork = hasWork;
  }

  /** Wakes a worker to search, unless one is searching already. Call this after queueing work. */
  void ensureSearcher() {
    if (searching.get() != 0 || !anySleeper) {
      return;
    }
    Sleeper sleeper;
    synchronized (this) {
      sleeper = searching.get() == 0 ? sleepers.poll() : null;
      if (sleeper == null) {
        return;
      }
      anySleeper = !sleepers.isEmpty();
      searching.incrementAndGet();
      sleeper.woken = true;
    }
    LockSupport.unpark(sleeper.thread);
  }

  /** Counts the calling worker as a searcher. Returns true if it is the only one. */
  boolean startSearching() {
    return searching.incrementAndGet() == 1;
  }

  /**
   * Called by a searcher that has found work, or is about to end. If work is left, it wakes the
   * next searcher.
   */
  void stopSearching() {
    assert searching.get() > 0 : Invariants.broken("only a searcher signs off");
    searching.decrementAndGet();
    if (hasWork.getAsBoolean()) {
      ensureSearcher();
    }
  }

  /**
   * Parks a searcher until there may be work, or until a timeout or an interrupt. It counts as a
   * searcher again when this returns.
   */
  void sleep(long nanos) {
    Sleeper sleeper = new Sleeper();
    synchronized (this) {
      sleepers.push(sleeper);
      anySleeper = true;
    }
    searching.decrementAndGet();
    if (!hasWork.getAsBoolean()) {
      park(sleeper, nanos);
    }
    if (!sleeper.woken) {
      rise(sleeper);
    }
  }

  /**
   * The Lincheck model overrides this with a park that never returns early, so that it can detect a
   * lost wake-up.
   */
  void park(Sleeper sleeper, long nanos) {
    if (nanos == Durations.FOREVER) {
      LockSupport.park(this);
    } else {
      LockSupport.parkNanos(this, nanos);
    }
  }

  private synchronized void rise(Sleeper sleeper) {
    if (sleeper.woken) {
      return;
    }
    // A worker that wakes by itself has either just gone to sleep or slept the longest, so it is at
    // one end of the stack.
    if (sleeper.equals(sleepers.peek())) {
      sleepers.pop();
    } else {
      sleepers.removeLastOccurrence(sleeper);
    }
    anySleeper = !sleepers.isEmpty();
    searching.incrementAndGet();
  }

  static final class Sleeper {
    private final Thread thread = Thread.currentThread();
    volatile boolean woken;
  }
}
