package jfuture.core;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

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
    clock = new ScheduledThreadPoolExecutor(1, engine.host().threads("j_future-timer"));
    // A cancelled timer must let go of its future at once, not when its hour is up.
    clock.setRemoveOnCancelPolicy(true);
    clock.setKeepAliveTime(IDLE_NANOS, TimeUnit.NANOSECONDS);
    clock.allowCoreThreadTimeOut(true);
  }

  /**
   * Throws if the thread cannot start. Under a lock, or one caller could count on a thread that
   * another is failing to start.
   */
  synchronized Future<?> after(long nanos, Runnable action) {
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
  void relayAfter(long nanos, Runnable action, Consumer<Throwable> ifNoThread) {
    try {
      after(nanos, () -> relay(action, ifNoThread));
    } catch (RuntimeException | Error noThread) {
      ifNoThread.accept(noThread);
    }
  }

  boolean isCurrentThread() {
    return Thread.currentThread().equals(clockThread);
  }

  /** Runs the action on a relay thread, where it may block without stopping the clock. */
  void relay(Runnable action, Consumer<Throwable> ifNoThread) {
    try {
      relays().execute(action);
    } catch (RuntimeException | Error noThread) {
      ifNoThread.accept(noThread);
    }
  }

  /** Hands a queued task to its lane again, from a relay thread; or throws. */
  void relayDispatch(Task<?, ?> task) {
    relays().execute(() -> Trampoline.run(task::dispatch));
  }

  void clear() {
    clock.getQueue().clear();
  }

  void stop() {
    clock.shutdownNow();
  }

  private synchronized Pool relays() {
    if (relays == null) {
      relays = new Pool(engine, PoolSettings.internal("relay", MAX_RELAY_THREADS), null);
    }
    return relays;
  }
}
