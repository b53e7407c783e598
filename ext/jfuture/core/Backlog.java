package jfuture.core;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** The queued tasks that one waiting worker depends on, and the choice of which to run. */
final class Backlog {
  /** How long a queued task gets to find another worker. Later looks are ever further apart. */
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private static final long LONGEST_GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final Cell<?> goal;
  private final Strand strand;
  private final Predicate<Task<?, ?>> isNeeded;

  /** By lane, because the first task of a lane answers for them all. */
  private final Map<Lane, Queue<Task<?, ?>>> withinReach = new LinkedHashMap<>();

  private final Queue<Task<?, ?>> outOfReach = new ArrayDeque<>();

  /** Zero while nothing is queued. */
  private long grace;

  private long graceEnd;
  private boolean overdue;

  Backlog(Cell<?> goal, Strand strand, Predicate<Task<?, ?>> isNeeded) {
    this.goal = goal;
    this.strand = strand;
    this.isNeeded = isNeeded;
  }

  void add(Task<?, ?> task) {
    if (task.lane.isWithinReachOf(strand)) {
      withinReach.computeIfAbsent(task.lane, unused -> new ArrayDeque<>(1)).add(task);
    } else {
      outOfReach.add(task);
    }
  }

  @Nullable
  Errand pick() {
    boolean graceIsOver = grace != 0 && System.nanoTime() - graceEnd >= 0;
    overdue |= graceIsOver;
    Errand errand = pickStarved();
    if (errand != null) {
      return errand;
    }
    if (firstQueued(outOfReach) == null && withinReach.isEmpty()) {
      grace = 0;
      overdue = false;
    } else if (grace == 0) {
      beginGrace(GRACE_NANOS);
    } else if (graceIsOver) {
      errand = Gridlock.wayOut(goal, strand);
      beginGrace(errand == null ? Math.min(2 * grace, LONGEST_GRACE_NANOS) : GRACE_NANOS);
    }
    return errand;
  }

  /** How long to wait after {@link #pick} has found nothing. */
  long patienceNanos() {
    return grace == 0 ? Durations.FOREVER : Math.max(1, graceEnd - System.nanoTime());
  }

  private @Nullable Errand pickStarved() {
    for (Iterator<Queue<Task<?, ?>>> lanes = withinReach.values().iterator(); lanes.hasNext(); ) {
      Task<?, ?> task = firstQueued(lanes.next());
      Errand errand = task == null ? null : Errand.of(task, strand, overdue);
      if (errand != null) {
        return errand;
      }
      if (task == null) {
        lanes.remove();
      }
    }
    return null;
  }

  private @Nullable Task<?, ?> firstQueued(Queue<Task<?, ?>> tasks) {
    for (Task<?, ?> task = tasks.peek(); task != null; task = tasks.peek()) {
      if (task.isQueued() && isNeeded.test(task)) {
        return task;
      }
      tasks.remove();
    }
    return null;
  }

  private void beginGrace(long nanos) {
    grace = nanos;
    graceEnd = System.nanoTime() + nanos;
  }
}
