package jfuture.core.pool;

import java.util.function.BooleanSupplier;
import jfuture.core.lane.TaskQueue;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.core.util.Spin;

/**
 * Where a pool's work waits for a worker. The JDK's blocking queues take a lock and wake a thread
 * for each entry; this one does neither. It has no limit of its own, because {@link Slots} has.
 */
final class WorkQueue {
  private static final long NANOS_BETWEEN_LOOKS = 3_000;

  final TaskQueue<Runnable> entries = new TaskQueue<>();

  @SuppressWarnings("UnnecessaryLambda") // Made once, not on each search.
  private final BooleanSupplier hasWork = () -> !entries.isEmpty();

  private final IdleWorkers idle = new IdleWorkers(hasWork);

  // An idle worker checks the queue only every few microseconds, so that several entries gather. If
  // it took each entry at once, it would compete with the creator for the same cache lines.
  private final Spin spin = new Spin(NANOS_BETWEEN_LOOKS);

  private final Runnable onIdle;

  /** A worker calls {@code onIdle} when it finds the queue empty. */
  WorkQueue(Runnable onIdle) {
    this.onIdle = onIdle;
  }

  void push(Runnable entry) {
    entries.add(entry);
    idle.ensureSearcher();
  }

  /**
   * Makes the spinning worker check the queue at once. The creator is about to wait, so no more
   * entries will gather.
   */
  void hurry() {
    spin.hurry();
  }

  /** A worker's next entry, or null if none came in time. */
  @Nullable
  Runnable next(long timeoutNanos) throws InterruptedException {
    Runnable entry = entries.poll();
    return entry != null ? entry : search(timeoutNanos);
  }

  private @Nullable Runnable search(long timeoutNanos) throws InterruptedException {
    onIdle.run();
    long start = System.nanoTime();
    boolean alone = idle.startSearching();
    try {
      if (alone && timeoutNanos > Spin.NANOS) {
        spin.until(hasWork, Spin.NANOS);
      }
      while (true) {
        Runnable entry = entries.poll();
        if (entry != null) {
          return entry;
        }
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        long left = Durations.left(timeoutNanos, start);
        if (left <= 0) {
          return null;
        }
        idle.sleep(left);
      }
    } finally {
      idle.stopSearching();
    }
  }
}
