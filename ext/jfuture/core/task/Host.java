package jfuture.core.task;

import java.util.concurrent.ThreadFactory;
import jfuture.core.cell.Clock;
import jfuture.core.cell.SystemClock;
import jfuture.core.util.Nullable;

/** What the core needs from the language runtime that it serves. */
public interface Host {
  interface Parking {
    /** As {@code LockSupport.parkNanos}, but throws at the host's own kind of interrupt. */
    void park(long nanos) throws InterruptedException;
  }

  /** One whole wait, which parks as often as it needs to. It returns false if its time ran out. */
  interface Waiting {
    boolean parkingWith(Parking parking) throws InterruptedException;
  }

  /**
   * Runs a wait. For that time the host may lend out what the thread holds, such as its place in a
   * connection pool.
   */
  boolean attend(Waiting wait) throws InterruptedException;

  /** Tells the user of an error that has no reader, with its body's origin. Must not throw. */
  void reportUnhandled(Throwable error, @Nullable Object origin);

  /**
   * The state of the calling thread or coroutine. Each has one of its own, and always gets the same
   * one.
   */
  ThreadState thread();

  /** A way to interrupt the current thread. */
  Interrupter interrupter();

  /** Whether the current thread is in clean-up code, whose waits a cancellation must not end. */
  boolean isCleaningUp();

  /** Makes the gem's own threads. */
  ThreadFactory threads(String name);

  /** Makes the engine's clock. It is called only once. */
  default Clock clock() {
    return new SystemClock(threads("j_future-timer"));
  }

  /**
   * Raises a signal on this thread again, later. The signal has ended a task that ran here as a
   * guest, and it cannot be thrown through the executor beneath that task.
   */
  default void raiseAgain(RuntimeException signal) {}

  /**
   * Called by a pool's new worker before it first uses the host. The host may hold it back for a
   * while.
   */
  default void workerStarting() {}

  /** The current thread, a pool's worker, is about to end. */
  void workerEnding();
}
