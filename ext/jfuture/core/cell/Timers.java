package jfuture.core.cell;

import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/**
 * A runtime's clock. It also hands actions that may run a user's code to another thread, so that
 * they cannot hold up the timers.
 */
public final class Timers {
  private final Clock clock;
  private final Executor relays;

  Timers(Clock clock, Executor relays) {
    this.clock = clock;
    this.relays = relays;
  }

  public long now() {
    return clock.now();
  }

  /** Throws if the clock's thread cannot start. */
  public Future<?> after(long nanos, Runnable action) {
    return clock.after(nanos, action);
  }

  /** Runs the action on another thread after a delay. It cannot be withdrawn. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void relayAfter(long nanos, Runnable action, Consumer<Throwable> ifNoThread) {
    try {
      after(nanos, () -> relay(action, ifNoThread));
    } catch (RuntimeException | Error noThread) {
      ifNoThread.accept(noThread);
    }
  }

  public boolean isCurrentThread() {
    return clock.isCurrentThread();
  }

  public void relay(Runnable action, Consumer<Throwable> ifNoThread) {
    try {
      relay(action);
    } catch (RuntimeException | Error noThread) {
      ifNoThread.accept(noThread);
    }
  }

  /**
   * Runs the action on another thread, where it cannot hold up the timers. Throws if no thread can
   * be started.
   */
  public void relay(Runnable action) {
    relays.execute(action);
  }

  void clear() {
    clock.clear();
  }

  void stop() {
    clock.stop();
  }
}
