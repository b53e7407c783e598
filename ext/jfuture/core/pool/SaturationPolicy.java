package jfuture.core.pool;

import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import jfuture.core.lane.WhenFull;
import jfuture.core.util.Durations;

/** What a full pool does with new work: refuse it, run it on its creator, or wait for room. */
final class SaturationPolicy {
  private final PoolLane lane;

  SaturationPolicy(PoolLane lane) {
    this.lane = lane;
  }

  /**
   * Applies the pool's policy to work that has found it full. Returns true if the caller now has a
   * slot and must queue the work, and false if the work has been run or handed to the user's
   * handler.
   */
  boolean reserveOrRun(Runnable work, boolean hasFuture) throws InterruptedException {
    Pool pool = lane.executor();
    if (pool.isShutdown()) {
      throw lane.admission().shutDown();
    }
    if (askHandler(work)) {
      return false;
    }
    WhenFull policy = lane.settings.whenFull();
    if (policy == WhenFull.ABORT || policy == WhenFull.FAIL) {
      String limits = "is full (max_pool_size: %d, queue_size: %d)";
      String why = limits.formatted(pool.getMaximumPoolSize(), lane.settings.queueSize());
      throw policy.refuse(lane.admission().reject(why), hasFuture);
    }
    if (policy == WhenFull.CALLER_RUNS) {
      work.run();
      return false;
    }
    // A worker that waited for room in its own pool could be waiting for itself, so it queues the
    // work beyond the limit.
    if (lane.isServedBy(lane.engine.thread())) {
      lane.reserve();
      return true;
    }
    return lane.vacancies.await(Durations.FOREVER);
  }

  /** Hands the work to the user's rejection handler. Returns false if the user has set none. */
  boolean askHandler(Runnable work) {
    RejectedExecutionHandler handler = lane.executor().getRejectedExecutionHandler();
    if (handler.getClass() == ThreadPoolExecutor.AbortPolicy.class) {
      return false;
    }
    handler.rejectedExecution(work, lane.executor());
    return true;
  }
}
