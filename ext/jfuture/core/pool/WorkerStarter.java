package jfuture.core.pool;

import jfuture.core.task.Task;

/** Starts a pool's workers: while it has more work than workers, and is below its maximum. */
final class WorkerStarter {
  /** The first entry of a worker that is started for the queue's sake. Known by its identity. */
  static final Runnable NOTHING = () -> {};

  private final PoolLane lane;

  /** Never reset: work that was queued for want of a thread may be there still. */
  volatile boolean hasFailed;

  WorkerStarter(PoolLane lane) {
    this.lane = lane;
  }

  boolean isDue() {
    int count = lane.workers.count();
    return count < lane.executor().getMaximumPoolSize() && lane.slots.inUse() > count;
  }

  /** Throws if no thread starts and the pool has none. */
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

  /** They were queued by creators who counted on the thread that has not started. */
  private void failQueued(Throwable noThread) {
    for (Runnable entry : lane.work.entries) {
      if (entry instanceof Task<?, ?> task && task.isQueued()) {
        task.fail(noThread);
      }
    }
  }

  /** Whether an entry that was just queued has a worker. If this throws, it is queued no longer. */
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
