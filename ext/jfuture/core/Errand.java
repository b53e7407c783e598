package jfuture.core;

/**
 * What a waiting worker runs to get a queued task going: the task, or the carrier that takes it
 * onto the worker's own lane. A carrier on an errand runs no bystander, which might read the future
 * of the worker beneath it.
 */
record Errand(Task<?, ?> wanted, Task<?, ?> entry) {
  /** Null if the strand may not run the task, or another worker is free for it. */
  static @Nullable Errand of(Task<?, ?> wanted, Strand strand, boolean overdue) {
    for (Task<?, ?> step = wanted; step != null; step = step.lane.queuedCarrier()) {
      if (step.lane.isServedBy(strand) && step.lane.isStarved(overdue)) {
        return new Errand(wanted, step);
      }
    }
    return null;
  }

  void run(Strand strand) {
    StackHeadroom.ensure();
    strand.errand = entry.equals(wanted) ? null : wanted;
    try {
      entry.runOn(strand);
    } finally {
      strand.errand = null;
    }
    entry.lane.entryAbandoned();
  }
}
