package jfuture.core.pool;

import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/**
 * A pool's queue in the shape that {@code ThreadPoolExecutor} and its users expect. Workers use
 * {@link #take} and the timed {@link #poll}; any other removal is an eviction, which frees the
 * entry's slot and cancels its future.
 */
final class PoolQueue extends AbstractQueue<Runnable> implements BlockingQueue<Runnable> {
  private final PoolLane lane;
  private final WorkQueue work;

  PoolQueue(PoolLane lane) {
    this.lane = lane;
    this.work = lane.work;
  }

  @Override
  public Runnable take() throws InterruptedException {
    return Objects.requireNonNull(work.next(Durations.FOREVER));
  }

  @Override
  public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
    return work.next(unit.toNanos(timeout));
  }

  @Override
  public @Nullable Runnable poll() {
    Runnable entry = work.entries.pollLive();
    if (entry != null) {
      lane.evicted(entry);
    }
    return entry;
  }

  /**
   * Always refuses a {@link Pool.FirstTask}, because that is how {@code ThreadPoolExecutor} is made
   * to start a thread for it.
   */
  @Override
  public boolean offer(Runnable entry) {
    try {
      return !(entry instanceof Pool.FirstTask) && lane.offer(entry, 0);
    } catch (InterruptedException e) {
      throw new AssertionError("an offer with no timeout does not wait", e);
    }
  }

  @Override
  public boolean offer(Runnable entry, long timeout, TimeUnit unit) throws InterruptedException {
    return lane.offer(entry, unit.toNanos(timeout));
  }

  @Override
  public void put(Runnable entry) throws InterruptedException {
    lane.offer(entry, Durations.FOREVER);
  }

  @Override
  public @Nullable Runnable peek() {
    return work.entries.live().findFirst().orElse(null);
  }

  @Override
  public boolean remove(@Nullable Object entry) {
    if (entry instanceof Runnable runnable && work.entries.remove(runnable)) {
      lane.evicted(runnable);
      return true;
    }
    return false;
  }

  /**
   * Abandoned entries count here, because the pool must not terminate before its workers have
   * dropped them.
   */
  @Override
  public boolean isEmpty() {
    return work.entries.isEmpty();
  }

  /**
   * How much work exceeds the pool's threads. An entry that an idle worker is about to take does
   * not count.
   */
  @Override
  public int size() {
    return isEmpty() ? 0 : (int) lane.stats().queued();
  }

  @Override
  public int remainingCapacity() {
    return Math.max(0, lane.settings.queueSize() - size());
  }

  @Override
  public int drainTo(Collection<? super Runnable> sink) {
    return drainTo(sink, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super Runnable> sink, int limit) {
    int count = 0;
    for (Runnable entry; count < limit && (entry = poll()) != null; count++) {
      sink.add(entry);
    }
    return count;
  }

  @Override
  public Iterator<Runnable> iterator() {
    Iterator<Runnable> live = work.entries.live().iterator();
    return new Iterator<>() {
      private @Nullable Runnable last;

      @Override
      public boolean hasNext() {
        return live.hasNext();
      }

      @Override
      public Runnable next() {
        last = live.next();
        return last;
      }

      @Override
      public void remove() {
        PoolQueue.this.remove(last);
      }
    };
  }
}
