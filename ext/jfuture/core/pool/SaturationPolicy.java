package jfuture.core.pool;

import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicReference;
import jfuture.core.cell.Cell;
import jfuture.core.util.Durations;
import jfuture.core.waiting.Waits;

/** What a full pool does with new work: refuse it, run it on its creator, or wait for room. */
final class SaturationPolicy {
  private final PoolLane lane;
  private final Waits waits;

  /** Settled when a slot is freed. Null while nobody waits, which then costs a worker one read. */
  private final AtomicReference<Cell<Boolean>> vacancy = new AtomicReference<>();

  SaturationPolicy(PoolLane lane, Waits waits) {
    this.waits = waits;
    this.lane = lane;
  }

  /** True if a slot is now reserved for the work; false if the work has been dealt with. */
  boolean reserveOrRun(Runnable work) throws InterruptedException {
    Pool pool = lane.executor();
    if (pool.isShutdown()) {
      throw lane.admission().shutDown();
    }
    if (askHandler(work)) {
      return false;
    }
    PoolSettings.WhenFull policy = lane.settings.whenFull();
    if (policy == PoolSettings.WhenFull.ABORT) {
      String limits = "is full (max_pool_size: %d, queue_size: %d)";
      throw lane.admission()
          .reject(limits.formatted(pool.getMaximumPoolSize(), lane.settings.queueSize()));
    }
    // A worker that waited for room in its own pool could be waiting for itself.
    if (policy == PoolSettings.WhenFull.BLOCK && !lane.isServedBy(lane.engine.thread())) {
      return awaitSlot(Durations.FOREVER);
    }
    // Whether the work joins its creator's transaction must not depend on how full the pool is.
    if (policy == PoolSettings.WhenFull.BLOCK && lane.engine.host.isInTransaction()) {
      lane.reserve();
      return true;
    }
    work.run();
    return false;
  }

  /** False if the user has set no handler. */
  boolean askHandler(Runnable work) {
    RejectedExecutionHandler handler = lane.executor().getRejectedExecutionHandler();
    if (handler.getClass() == ThreadPoolExecutor.AbortPolicy.class) {
      return false;
    }
    handler.rejectedExecution(work, lane.executor());
    return true;
  }

  /** Reserves a slot as soon as there is one; false if the time ran out first. */
  boolean awaitSlot(long timeoutNanos) throws InterruptedException {
    long start = System.nanoTime();
    while (true) {
      Cell<Boolean> next =
          vacancy.updateAndGet(cell -> cell != null ? cell : new Cell<>(lane.engine));
      if (lane.executor().isShutdown()) {
        throw lane.admission().shutDown();
      }
      if (lane.tryReserve()) {
        return true;
      }
      long left = Durations.left(timeoutNanos, start);
      if (left <= 0 || !waits.settles(next, left)) {
        return false;
      }
    }
  }

  void signal() {
    Cell<Boolean> next = vacancy.get() == null ? null : vacancy.getAndSet(null);
    if (next != null) {
      next.settle(true);
    }
  }
}
