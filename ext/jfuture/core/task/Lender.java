package jfuture.core.task;

import jfuture.core.permit.Permits;
import jfuture.core.util.Nullable;

/** What a waiter needs of a lane that has permits: a pooled, a limited or a foreign one. */
public interface Lender {
  /** What a spare thread does on a lent permit. */
  interface SpareWork {
    void serve(ThreadState thread);

    /** Called exactly once, at the end, with the reason if no thread could be had for the work. */
    void end(@Nullable Throwable refusal);
  }

  Permits permits();

  /** Has another thread serve the work and then end it; or throws. */
  void startSpare(SpareWork work);

  boolean isStarved();

  /** Whether a task that is queued here may have no thread on its way. */
  default boolean needsSpare() {
    return isStarved();
  }

  /**
   * Tells the lane that a reader is about to wait for one of its queued tasks, so that an idle
   * worker takes it at once.
   */
  default void hurry() {}
}
