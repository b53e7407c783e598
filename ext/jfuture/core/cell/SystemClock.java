package jfuture.core.cell;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import jfuture.core.util.Nullable;

/** One thread that keeps real time, and ends when it has nothing to wait for. */
public final class SystemClock implements Clock {
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final ScheduledThreadPoolExecutor calls;
  private volatile @Nullable Thread clockThread;

  public SystemClock(ThreadFactory threads) {
    calls = new ScheduledThreadPoolExecutor(1, threads);
    // A cancelled timer must let go of its future at once, not when its hour is up.
    calls.setRemoveOnCancelPolicy(true);
    calls.setKeepAliveTime(IDLE_NANOS, TimeUnit.NANOSECONDS);
    calls.allowCoreThreadTimeOut(true);
  }

  @Override
  public long now() {
    return System.nanoTime();
  }

  /**
   * The lock keeps one caller from relying on a thread that another caller is just failing to
   * start.
   */
  @Override
  public synchronized Future<?> after(long nanos, Runnable action) {
    // Start the thread first, so that nothing is left in the queue if it cannot start.
    calls.prestartCoreThread();
    Runnable tick =
        () -> {
          clockThread = Thread.currentThread();
          action.run();
        };
    return calls.schedule(tick, nanos, TimeUnit.NANOSECONDS);
  }

  @Override
  public boolean isCurrentThread() {
    return Thread.currentThread().equals(clockThread);
  }

  @Override
  public void clear() {
    calls.getQueue().clear();
  }

  @Override
  public void stop() {
    calls.shutdownNow();
  }
}
