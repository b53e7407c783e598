package jfuture.core;

import java.util.function.Predicate;

/**
 * What is run out of turn to get a queued task going: the task, or the carrier that takes it onto
 * the runner's lane. A carrier on an errand runs no bystander, which could keep the place for long.
 */
record Errand(Task<?, ?> wanted, Task<?, ?> entry) {
  /** Null if neither the task nor a carrier for it is queued on such a lane. */
  static @Nullable Errand of(Task<?, ?> wanted, Predicate<Lane> on) {
    for (Task<?, ?> step = wanted; step != null; step = step.lane.queuedCarrier()) {
      if (on.test(step.lane)) {
        return new Errand(wanted, step);
      }
    }
    return null;
  }

  /** False if another block would run first, such as an actor's earlier call. */
  boolean runsOnlyWanted() {
    for (Task<?, ?> step = wanted; !step.equals(entry); ) {
      Task<?, ?> carrier = step.lane.queuedCarrier();
      if (carrier == null || !step.lane.carriesNext(carrier, step)) {
        return false;
      }
      step = carrier;
    }
    return true;
  }

  /** Runs it as a worker would. */
  void run(Strand strand) {
    run(strand, () -> strand.unwindAfterTask(entry.runAndSettle(strand)));
  }

  /** Runs it on top of a waiter's own work. */
  void runNested(Strand strand) {
    StackHeadroom.ensure();
    run(strand, () -> entry.runOn(strand));
  }

  private void run(Strand strand, Runnable how) {
    strand.errand = entry.equals(wanted) ? null : wanted;
    try {
      how.run();
    } finally {
      strand.errand = null;
    }
    entry.lane.entryAbandoned();
  }
}
