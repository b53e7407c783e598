package jfuture.core.lane;

import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/** A lane's queue. An abandoned entry stays until it is passed over or swept out. */
public final class TaskQueue<E extends Runnable> extends ConcurrentLinkedQueue<E> {
  private static final int MIN_SWEEP = 32;

  private final AtomicLong abandoned = new AtomicLong();

  /** Whether the entry is a task that was cancelled, or run by a worker that waited for it. */
  private static boolean isAbandoned(Runnable entry) {
    return entry instanceof Task<?, ?> task && !task.isQueued();
  }

  public Stream<E> live() {
    return stream().filter(entry -> !isAbandoned(entry));
  }

  public @Nullable E pollLive() {
    E entry;
    do {
      entry = poll();
    } while (entry != null && isAbandoned(entry));
    return entry;
  }

  /**
   * Whether an entry is still waiting to run. Abandoned entries at the head are dropped on the way.
   */
  boolean hasLive() {
    for (E head = peek(); head != null; head = peek()) {
      if (!isAbandoned(head)) {
        return true;
      }
      remove(head);
    }
    return false;
  }

  /**
   * Counts an abandoned entry, and removes all of them once they outnumber the live ones. That
   * takes constant time on average.
   */
  public void noteAbandoned(long live) {
    if (abandoned.incrementAndGet() > MIN_SWEEP + live) {
      abandoned.set(0);
      removeIf(TaskQueue::isAbandoned);
    }
  }
}
