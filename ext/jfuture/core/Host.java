package jfuture.core;

import java.util.concurrent.ThreadFactory;

/** What the core needs from the language runtime that it serves. */
public interface Host {
  /**
   * Like {@code LockSupport.parkNanos}, but throws when the host interrupts the thread in its own
   * way. May return early for no reason.
   */
  void park(long nanos) throws InterruptedException;

  /**
   * As {@link #park}, for a wait that has lasted a while. The host may use the time to lend out
   * what the thread holds and the awaited work might need.
   */
  default void parkLong(long nanos) throws InterruptedException {
    park(nanos);
  }

  /** Whether {@link #parkLong} differs from {@link #park}; if not, no wait needs a timer for it. */
  default boolean attendsLongWaits() {
    return false;
  }

  /**
   * False if the current thread has state that other work must not run in, such as a transaction.
   */
  default boolean allowsNestedWork() {
    return true;
  }

  /** Tells the user of an error that has no reader. Must not throw. */
  void reportUnhandled(Throwable error);

  /** The strand of the calling thread or coroutine: always the same one, and nobody else's. */
  Strand strand();

  /** A way to interrupt the current thread. */
  Interrupter interrupter();

  /** Whether the current thread is in clean-up code, whose waits a cancellation must not end. */
  boolean isCleaningUp();

  /** Makes the gem's own threads. */
  default ThreadFactory threads(String name) {
    return DaemonThreads.named(name, getClass().getClassLoader());
  }

  /** The signal ended a guest on this thread, and cannot be thrown through the code beneath it. */
  default void raiseAgain(RuntimeException signal) {}

  /** The current thread, a pool's worker, has not used the host yet. May hold it back a while. */
  default void workerStarting() {}

  /** The current thread, a pool's worker, is about to end. */
  void workerEnding();
}
