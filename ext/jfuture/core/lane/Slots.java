package jfuture.core.lane;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;
import jfuture.core.task.BatchSlot;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/**
 * Counts the work in a lane, whether it is running or queued. Creators count the slots that they
 * take, and workers those that they free, on separate cache lines. A creator reads the workers'
 * count only when the lane seems full.
 */
public final class Slots {
  private static final int TAKEN = 16;
  private static final int FREED_AS_LAST_SEEN = TAKEN + 1;
  private static final int EXTRA = TAKEN + 2;
  private static final int COMPLETED = 32;
  private static final int FREED_UNUSED = COMPLETED + 1;

  private final AtomicLongArray counts = new AtomicLongArray(48);

  public void take() {
    counts.incrementAndGet(TAKEN);
  }

  /** Takes a slot unless the queue is full. Batches together get only half of the queue. */
  public boolean tryTake(long running, int queueSize, boolean isForBatch) {
    return tryTake(running + (isForBatch ? queueSize / 2 : queueSize + counts.get(EXTRA)));
  }

  /**
   * Gives a batch a slot beyond the limit, if it has no other item in flight. That slot does not
   * reduce the room for other work. Otherwise returns null.
   */
  public @Nullable BatchSlot takeExtra(boolean isOnlyItem) {
    if (!isOnlyItem) {
      return null;
    }
    counts.incrementAndGet(EXTRA);
    take();
    return () -> counts.decrementAndGet(EXTRA);
  }

  boolean tryTake(long limit) {
    while (true) {
      long taken = counts.get(TAKEN);
      if (taken - counts.get(FREED_AS_LAST_SEEN) >= limit) {
        long freed = freed();
        if (taken - freed >= limit) {
          return false;
        }
        counts.lazySet(FREED_AS_LAST_SEEN, freed);
      }
      if (counts.compareAndSet(TAKEN, taken, taken + 1)) {
        return true;
      }
    }
  }

  public void free(boolean ran) {
    counts.incrementAndGet(ran ? COMPLETED : FREED_UNUSED);
    assert inUse() >= 0 : Invariants.broken("a slot is freed once");
  }

  private long freed() {
    return completed() + counts.get(FREED_UNUSED);
  }

  /**
   * The slots in use. It may be too high while tasks come and go, but it never has to retry, which
   * suits the scheduler's decisions.
   */
  public long inUse() {
    long freed = freed();
    return counts.get(TAKEN) - freed;
  }

  /** Of the slots in use, those beyond {@code mostActive} count as queued. */
  public NamedLane.Stats stats(long threads, long mostThreads, long mostActive, long rejected) {
    long inUse = takenLess(this::freed);
    long active = Math.min(inUse, mostActive);
    return new NamedLane.Stats(threads, mostThreads, active, inUse - active, completed(), rejected);
  }

  public long everTaken() {
    return takenLess(() -> counts.get(FREED_UNUSED));
  }

  public long completed() {
    return counts.get(COMPLETED);
  }

  /**
   * The slots taken minus the given counter, as both stood at one moment. The counter only grows,
   * so if two reads of it agree, it did not change in between.
   */
  private long takenLess(LongSupplier counter) {
    while (true) {
      long before = counter.getAsLong();
      long taken = counts.get(TAKEN);
      if (counter.getAsLong() == before) {
        return taken - before;
      }
    }
  }
}
