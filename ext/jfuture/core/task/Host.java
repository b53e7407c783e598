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

  /** A whole wait, which looks again after each park. Answers false if its time ran out. */
  interface Waiting {
    boolean parkingWith(Parking parking) throws InterruptedException;
  }

  /** Runs a wait. The host may make room meanwhile for work that needs what the thread holds. */
  boolean attend(Waiting wait) throws InterruptedException;

  /** Tells the user of an error that has no reader, with its body's origin. Must not throw. */
  void reportUnhandled(Throwable error, @Nullable Object origin);

  /** The state of the calling thread or coroutine: always the same one, and nobody else's. */
  ThreadState thread();

  /** A way to interrupt the current thread. */
  Interrupter interrupter();

  /** Whether the current thread is in clean-up code, whose waits a cancellation must not end. */
  boolean isCleaningUp();

  /** Whether the current thread has a transaction open, which a task that ran here would join. */
  default boolean isInTransaction() {
    return false;
  }

  /** Makes the gem's own threads. */
  ThreadFactory threads(String name);

  /** Asked for once. */
  default Clock clock() {
    return new SystemClock(threads("j_future-timer"));
  }

  /** The signal ended a guest on this thread, and cannot be thrown through the code beneath it. */
  default void raiseAgain(RuntimeException signal) {}

  /** The current thread, a pool's worker, has not used the host yet. May hold it back a while. */
  default void workerStarting() {}

  /** The current thread, a pool's worker, is about to end. */
  void workerEnding();
}
