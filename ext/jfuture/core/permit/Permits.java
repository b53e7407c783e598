package jfuture.core.permit;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/**
 * The permits to run a block in one lane: a semaphore whose size can change. A block that waits for
 * a future gives its permit up, and has the first right to one when its wait is over. Threads take
 * and give them through their {@link HeldPermits}.
 */
public final class Permits {
  private static final AtomicLong SERIAL = new AtomicLong();

  /** The order in which permits are taken back. A throttle is younger than the lane beneath it. */
  static final Comparator<Permits> YOUNGEST_FIRST =
      Comparator.comparingLong(permits -> -permits.serial);

  private static final class Claim {
    private final Thread thread = Thread.currentThread();
    private volatile boolean granted;
  }

  private final long serial = SERIAL.incrementAndGet();
  private final IntSupplier limit;
  private final Runnable onLent;
  private final AtomicInteger used = new AtomicInteger();
  private final AtomicInteger extra = new AtomicInteger();
  private volatile boolean unlimited;
  private volatile @Nullable Runnable watcher;

  // The threads that wait for a permit: readers whose wait is over, and new work. Both lines are
  // guarded by this. A taker joins a line and then checks the count, and a giver changes the count
  // and then checks the lines, so no wake-up is lost.
  private final Queue<Claim> returning = new ArrayDeque<>(0);
  private final Queue<Claim> starting = new ArrayDeque<>(0);
  private volatile boolean anyReturning;
  private volatile boolean anyClaim;

  public Permits(IntSupplier limit, Runnable onLent) {
    this.limit = limit;
    this.onLent = onLent;
  }

  /** Takes a permit if one is free, after serving the threads that are already waiting for one. */
  boolean tryTake() {
    grant();
    return increment();
  }

  /** Takes a permit for new work, after every reader that is waiting for one. */
  void take() {
    take(starting, this::parkThroughInterrupts);
  }

  private void parkThroughInterrupts() {
    LockSupport.park(this);
    Thread.interrupted();
  }

  /**
   * Takes a permit back after a wait, ahead of all new work. {@code park} must not throw, and may
   * return early.
   */
  void takeBack(Runnable park) {
    take(returning, park);
  }

  private void take(Queue<Claim> line, Runnable park) {
    if (tryTake()) {
      return;
    }
    Claim claim = new Claim();
    synchronized (this) {
      line.add(claim);
      publishLines();
    }
    grant();
    while (!claim.granted) {
      park.run();
    }
  }

  /** Takes a permit that is added to the limit, until {@link #removeExtra}. */
  void takeExtra() {
    used.incrementAndGet();
    extra.incrementAndGet();
  }

  void removeExtra() {
    extra.decrementAndGet();
  }

  void release() {
    used.decrementAndGet();
    assert used.get() >= 0 : Invariants.broken("a permit is released once");
    changed();
  }

  /** Releases the permit of a block that waits. */
  void lend() {
    release();
    onLent.run();
  }

  /** Call when the limit has changed, or work has been queued that a waiter may not know of. */
  public void changed() {
    grant();
    Runnable current = watcher;
    if (current != null) {
      current.run();
    }
  }

  /**
   * Lifts the limit when the lane is stopped, so that every block that has started can get a permit
   * and end.
   */
  public void removeLimit() {
    unlimited = true;
    changed();
  }

  /**
   * Whether a reader is waiting to get a permit back. If so, a worker gives up its own permit
   * between two tasks.
   */
  public boolean isOwed() {
    return anyReturning;
  }

  /** Has each {@link #changed} call the action; null ends that. */
  public void watch(@Nullable Runnable action) {
    watcher = action;
  }

  public int inUse() {
    return used.get();
  }

  public int limit() {
    return unlimited
        ? Integer.MAX_VALUE
        : (int) Math.min(Integer.MAX_VALUE, (long) limit.getAsInt() + extra.get());
  }

  private boolean increment() {
    for (int before = used.get(); before < limit(); before = used.get()) {
      if (used.compareAndSet(before, before + 1)) {
        return true;
      }
    }
    return false;
  }

  private void grant() {
    if (!anyClaim) {
      return;
    }
    synchronized (this) {
      while (anyClaim && increment()) {
        Claim claim = returning.isEmpty() ? starting.remove() : returning.remove();
        publishLines();
        claim.granted = true;
        LockSupport.unpark(claim.thread);
      }
    }
  }

  private void publishLines() {
    anyReturning = !returning.isEmpty();
    anyClaim = !returning.isEmpty() || !starting.isEmpty();
  }
}
