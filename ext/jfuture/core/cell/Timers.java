package jfuture.core.cell;

import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import jfuture.core.util.Nullable;

/** One thread that keeps time, and ends when it has nothing to wait for. */
public final class Timers {
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Executor relays;
  private final ScheduledThreadPoolExecutor clock;
  private volatile @Nullable Thread clockThread;

  Timers(ThreadFactory threads, Executor relays) {
    this.relays = relays;
    clock = new ScheduledThreadPoolExecutor(1, threads);
    // A cancelled timer must let go of its future at once, not when its hour is up.
    clock.setRemoveOnCancelPolicy(true);
    clock.setKeepAliveTime(IDLE_NANOS, TimeUnit.NANOSECONDS);
    clock.allowCoreThreadTimeOut(true);
  }

  /**
   * Throws if the thread cannot start. Under a lock, or one caller could count on a thread that
   * another is failing to start.
   */
  public synchronized Future<?> after(long nanos, Runnable action) {
    // First, so that a failure leaves nothing queued.
    clock.prestartCoreThread();
    Runnable tick =
        () -> {
          clockThread = Thread.currentThread();
          action.run();
        };
    return clock.schedule(tick, nanos, TimeUnit.NANOSECONDS);
  }

  /** Relays an action that is never withdrawn. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void relayAfter(long nanos, Runnable action, Consumer<Throwable> ifNoThread) {
    try {
      after(nanos, () -> relay(action, ifNoThread));
    } catch (RuntimeException | Error noThread) {
      ifNoThread.accept(noThread);
    }
  }

  public boolean isCurrentThread() {
    return Thread.currentThread().equals(clockThread);
  }

  public void relay(Runnable action, Consumer<Throwable> ifNoThread) {
    try {
      relay(action);
    } catch (RuntimeException | Error noThread) {
      ifNoThread.accept(noThread);
    }
  }

  /** Runs the action on another thread, where it cannot stop the clock; or throws. */
  public void relay(Runnable action) {
    relays.execute(action);
  }

  void clear() {
    clock.getQueue().clear();
  }

  void stop() {
    clock.shutdownNow();
  }
}
