package jfuture.core.waiting;

import java.util.function.Predicate;
import jfuture.core.task.Carriers;
import jfuture.core.task.Lane;
import jfuture.core.task.Runner;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/**
 * A way to get the wanted task going ahead of its queue. The entry to run is either that task, or
 * the carrier that brings it to the runner's lane. Such a carrier runs no other task, because that
 * could keep the permit for a long time.
 */
public record OutOfTurnRun(Task<?, ?> wanted, Task<?, ?> entry) {
  /**
   * Finds the way to run the wanted task on a lane that passes the test. Returns null if neither
   * the task nor a carrier for it is queued on such a lane.
   */
  public static @Nullable OutOfTurnRun of(Task<?, ?> wanted, Predicate<Lane> on) {
    for (Task<?, ?> step = wanted; step != null; step = Carriers.queuedFor(step.lane)) {
      if (!step.lane.kind.keepsOrder() && on.test(step.lane)) {
        return new OutOfTurnRun(wanted, step);
      }
    }
    return null;
  }

  /** Runs it as a worker would. */
  public void run(ThreadState thread) {
    Runner.runFor(entry, wanted, thread);
    entry.lane.entryAbandoned();
  }
}
