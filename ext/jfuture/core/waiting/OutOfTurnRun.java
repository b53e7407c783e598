package jfuture.core.waiting;

import java.util.function.Predicate;
import jfuture.core.task.Carriers;
import jfuture.core.task.Lane;
import jfuture.core.task.Runner;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;
import jfuture.core.util.StackHeadroom;

/**
 * What is run out of turn to get a queued task going: the task, or the carrier that takes it onto
 * the runner's lane. Such a carrier runs no other task, which could keep the permit for long.
 */
record OutOfTurnRun(Task<?, ?> wanted, Task<?, ?> entry) {
  /** Null if neither the task nor a carrier for it is queued on such a lane. */
  static @Nullable OutOfTurnRun of(Task<?, ?> wanted, Predicate<Lane> on) {
    for (Task<?, ?> step = wanted; step != null; step = Carriers.queuedFor(step.lane)) {
      if (!step.lane.kind.keepsOrder() && on.test(step.lane)) {
        return new OutOfTurnRun(wanted, step);
      }
    }
    return null;
  }

  /** False if another block would run first, such as an actor's earlier call. */
  boolean runsOnlyWanted() {
    for (Task<?, ?> step = wanted; !step.equals(entry); ) {
      if (!(step.lane instanceof Carriers carriers)) {
        return false;
      }
      Task<?, ?> carrier = carriers.queuedCarrier();
      if (carrier == null || !carriers.carriesNext(carrier, step)) {
        return false;
      }
      step = carrier;
    }
    return true;
  }

  /** Runs it as a worker would. */
  void run(ThreadState thread) {
    Runner.runFor(entry, wanted, thread);
    entry.lane.entryAbandoned();
  }

  /** Runs it on top of a waiter's own work. */
  void runNested(ThreadState thread) {
    assert !entry.lane.kind.keepsOrder()
        : Invariants.broken("only a carrier takes the tasks of a lane that keeps its order");
    StackHeadroom.ensure();
    Runner.runNestedFor(entry, wanted, thread);
    entry.lane.entryAbandoned();
  }
}
