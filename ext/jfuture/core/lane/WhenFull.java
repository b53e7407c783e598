package jfuture.core.lane;

import java.util.concurrent.RejectedExecutionException;
import jfuture.core.task.Lane;

/** What happens to new work when a pool or a throttle has no room for it. */
public enum WhenFull {
  ABORT,
  FAIL,
  CALLER_RUNS,
  BLOCK;

  /** What to throw. Only work that has a future can fail instead of raising. */
  public RuntimeException refuse(RejectedExecutionException refusal, boolean hasFuture) {
    return this == FAIL && hasFuture ? new Lane.FailFuture(refusal) : refusal;
  }
}
