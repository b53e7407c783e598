package jfuture.core.lane;

import java.util.concurrent.RejectedExecutionException;
import jfuture.core.task.Lane;

/** What happens to new work when a pool or a throttle has no room for it. */
public enum WhenFull {
  ABORT,
  FAIL,
  CALLER_RUNS,
  BLOCK;

  /**
   * Returns the exception to throw for a refusal. Under FAIL, work that has a future gets one that
   * fails that future instead.
   */
  public RuntimeException refuse(RejectedExecutionException refusal, boolean hasFuture) {
    return this == FAIL && hasFuture ? new Lane.FailFuture(refusal) : refusal;
  }
}
