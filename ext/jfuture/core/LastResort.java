package jfuture.core;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * What a waiter does where there are no spares: on a foreign executor, or when no thread will
 * start. Nothing tells of such a lane's threads, so it looks at intervals. If none of them can come
 * free, it runs on its own stack the work that they wait for.
 */
final class LastResort {
  /** How long a queued task gets to find another thread. Later looks are ever further apart. */
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private static final long LONGEST_GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final Cell<?> goal;
  private final Strand strand;
  private final Lender lender;

  /** Zero while there is nothing to look for. */
  private long grace;

  private long graceEnd;
  private boolean overdue;

  /** What the last look found unable to move. */
  private Set<Cell<?>> jammed = Set.of();

  /** One of those that another waiter needs. */
  private @Nullable Errand strangers;

  LastResort(Cell<?> goal, Strand strand, Lender lender) {
    this.goal = goal;
    this.strand = strand;
    this.lender = lender;
  }

  /** Looks, if it is time to. Answers whether queued work has had its chance of another thread. */
  boolean update() {
    if (!lender.lacksSpares() || lender.needs.lanes().isEmpty()) {
      grace = 0;
      overdue = false;
      jammed = Set.of();
      return false;
    }
    boolean graceIsOver = grace != 0 && System.nanoTime() - graceEnd >= 0;
    if (lender.wasJustRefused() || graceIsOver) {
      jammed = Gridlock.jammedNeeds(goal);
      strangers =
          jammed.stream()
              .map(
                  cell ->
                      cell instanceof Task<?, ?> task && task.isQueued()
                          ? Errand.of(task, this::isServed)
                          : null)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(null);
    }
    if (graceIsOver) {
      overdue = true;
      lender.retryRefusedLoans();
    }
    if (grace == 0 || graceIsOver) {
      grace =
          grace == 0 || strangers != null ? GRACE_NANOS : Math.min(2 * grace, LONGEST_GRACE_NANOS);
      graceEnd = System.nanoTime() + grace;
    }
    return overdue;
  }

  /** The waiter's own needs come first: another's may read the future of the block beneath it. */
  @Nullable
  Errand pick() {
    if (jammed.isEmpty()) {
      return null;
    }
    Errand own = lender.needs.backlog().errand(this::isServed, jammed::contains);
    Errand errand = own != null ? own : strangers;
    strangers = null;
    if (own == null) {
      jammed = Set.of();
    }
    return errand;
  }

  private boolean isServed(Lane lane) {
    return lane.isServedBy(strand);
  }

  long patienceNanos() {
    return grace == 0 ? Durations.FOREVER : Math.max(1, graceEnd - System.nanoTime());
  }
}
