package jfuture.core;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * One thread that keeps time, and ends when it has nothing to wait for. It runs only the core's own
 * short actions; anything that could run a user's code goes through {@link #relay}.
 */
final class Timers {
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int MAX_RELAY_THREADS = 256;

  private final Engine engine;
  private final ScheduledThreadPoolExecutor clock;
  private volatile @Nullable Thread clockThread;
  private @Nullable Pool relays;

  Timers(Engine engine) {
    this.engine = engine;
    ThreadFactory threads = DaemonThreads.named("j_future-timer", engine.host().classLoader());
    clock = new ScheduledThreadPoolExecutor(1, threads);
    // A cancelled timer must let go of its future at once, not when its hour is up.
    clock.setRemoveOnCancelPolicy(true);
    clock.setKeepAliveTime(IDLE_NANOS, TimeUnit.NANOSECONDS);
    clock.allowCoreThreadTimeOut(true);
  }

  Future<?> after(long nanos, Runnable action) {
    Runnable tick =
        () -> {
          clockThread = Thread.currentThread();
          action.run();
        };
    return clock.schedule(tick, nanos, TimeUnit.NANOSECONDS);
  }

  /** Relays an action that is never withdrawn. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void relayAfter(long nanos, Runnable action) {
    after(nanos, () -> relay(action));
  }

  boolean isCurrentThread() {
    return Thread.currentThread().equals(clockThread);
  }

  /** Runs the action on a helper thread, where it may block without stopping the clock. */
  void relay(Runnable action) {
    relays().execute(action);
  }

  /** Hands a queued task to its lane again, from a helper thread. */
  void relayDispatch(Task<?, ?> task) {
    relay(() -> Cascade.run(task::dispatch));
  }

  void clear() {
    clock.getQueue().clear();
  }

  private synchronized Pool relays() {
    if (relays == null) {
      var settings = new PoolSettings("relay", 0, MAX_RELAY_THREADS, IDLE_NANOS, Integer.MAX_VALUE);
      relays = new Pool(engine, settings, null);
    }
    return relays;
  }
}
