package jfuture.core.pool;

import jfuture.core.task.Task;

/** Starts a pool's workers: while it has more work than workers, and is below its maximum. */
final class WorkerStarter {
  /**
   * An empty first entry, for a worker that is started to serve the queue. It is recognised by its
   * identity.
   */
  static final Runnable NOTHING = () -> {};

  private final PoolLane lane;

  /**
   * Whether a thread has ever failed to start. It is never reset, because work that was queued for
   * that reason may still be waiting.
   */
  volatile boolean hasFailed;

  WorkerStarter(PoolLane lane) {
    this.lane = lane;
  }

  boolean isDue() {
    int count = lane.workers.count();
    return count < lane.executor().getMaximumPoolSize() && lane.slots.inUse() > count;
  }

  /**
   * Starts a worker, and returns whether it did. If the thread cannot start and the pool has no
   * other, it throws.
   */
  boolean startWorker(Runnable first) {
    try {
      if (lane.executor().startWorker(first)) {
        return true;
      }
      if (lane.workers.factoryGaveUp) {
        hasFailed = true;
      }
    } catch (RuntimeException | Error noThread) {
      hasFailed = true;
      if (lane.executor().getPoolSize() == 0) {
        failQueued(noThread);
        throw noThread;
      }
    }
    return false;
  }

  /**
   * Fails the queued tasks. Their creators had counted on the thread that has just failed to start.
   */
  private void failQueued(Throwable noThread) {
    for (Runnable entry : lane.work.entries) {
      if (entry instanceof Task<?, ?> task && task.isQueued()) {
        task.fail(noThread);
      }
    }
  }

  /**
   * Makes sure that an entry which was just queued has a worker, and returns false if it has none.
   * If this throws, it has taken the entry out of the queue.
   */
  boolean findWorkerFor(Runnable entry) {
    try {
      return lane.executor().getPoolSize() > 0
          || startWorker(NOTHING)
          || !lane.workers.factoryGaveUp;
    } catch (RuntimeException | Error noThread) {
      if (lane.work.entries.remove(entry)) {
        throw noThread;
      }
      return true;
    }
  }

  void fillToMaximum() {
    Pool pool = lane.executor();
    long missing = Math.min(lane.slots.inUse(), pool.getMaximumPoolSize()) - pool.getPoolSize();
    while (missing > 0 && startWorker(NOTHING)) {
      missing--;
    }
  }
}
