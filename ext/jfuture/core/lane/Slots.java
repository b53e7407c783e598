package jfuture.core.lane;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Counts the work in a pool, running or queued. Creators and workers each have their own counter,
 * on its own cache line, and a creator looks at the workers' only when the pool seems full.
 */
public final class Slots {
  private static final int TAKEN = 16;
  private static final int FREED_AS_LAST_SEEN = TAKEN + 1;
  private static final int FREED = 32;
  private static final int FREED_UNUSED = FREED + 1;

  private final AtomicLongArray counts = new AtomicLongArray(48);

  public void take() {
    counts.incrementAndGet(TAKEN);
  }

  public boolean tryTake(long limit) {
    while (true) {
      long taken = counts.get(TAKEN);
      if (taken - counts.get(FREED_AS_LAST_SEEN) >= limit) {
        long freed = counts.get(FREED);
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
    if (!ran) {
      counts.incrementAndGet(FREED_UNUSED);
    }
    counts.incrementAndGet(FREED);
  }

  /** Never less than what was in use during the whole of the call. */
  public long inUse() {
    long freed = counts.get(FREED);
    return counts.get(TAKEN) - freed;
  }

  public long everTaken() {
    return counts.get(TAKEN) - counts.get(FREED_UNUSED);
  }

  public long completed() {
    return Math.max(0, counts.get(FREED) - counts.get(FREED_UNUSED));
  }
}
