package jfuture.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * Finds the unstarted work that a waiting worker depends on and that no other worker is free for,
 * and runs it, so that a pool cannot starve itself.
 *
 * <p>It walks the graph of needs once and then follows its changes, which keeps a chain of any
 * length linear. Work that is no longer needed, such as the losers of a race, is dropped.
 */
final class Helper implements AutoCloseable {
  private record Change(Watch watch, @Nullable Cell<?> need) {}

  private final Thread thread = Thread.currentThread();
  private final Strand strand;
  private final Queue<Change> changes = new ConcurrentLinkedQueue<>();
  private final IdentityHashMap<Cell<?>, Watch> watches = new IdentityHashMap<>();
  private final Backlog backlog;

  Helper(Cell<?> goal, Strand strand) {
    this.strand = strand;
    this.backlog = new Backlog(goal, strand, watches::containsKey);
    watch(goal);
  }

  /** Runs one task, if there is one that only this thread can get to. */
  boolean runOne() {
    for (Change change = changes.poll(); change != null; change = changes.poll()) {
      apply(change.watch(), change.need());
    }
    Errand errand = backlog.pick();
    if (errand != null) {
      errand.run(strand);
    }
    return errand != null;
  }

  /** How long the thread may park after {@link #runOne} found nothing; changes wake it earlier. */
  long patienceNanos() {
    return changes.isEmpty() ? backlog.patienceNanos() : 0;
  }

  private void apply(Watch watch, @Nullable Cell<?> need) {
    if (watch.dependents == 0) {
      return;
    }
    if (need == null) {
      drop(watch);
    } else if (need.equals(watch.cell)) {
      consider(need);
    } else if (!need.isDone() && watch.cell.sharesNeeds()) {
      watch.link(watch(need));
    }
  }

  private Watch watch(Cell<?> cell) {
    Watch watch = watches.computeIfAbsent(cell, Watch::new);
    if (watch.dependents++ == 0) {
      if (cell.addListener(watch)) {
        consider(cell);
        cell.forEachNeed(need -> changes.add(new Change(watch, need)));
      } else {
        changes.add(new Change(watch, null));
      }
    }
    return watch;
  }

  private void consider(Cell<?> cell) {
    if (cell instanceof Task<?, ?> task && task.isQueued()) {
      backlog.add(task);
    }
  }

  /** Forgets a settled cell, and all that was needed only for its sake. */
  private void drop(Watch settled) {
    Queue<Watch> unneeded = new ArrayDeque<>(List.of(settled));
    settled.dependents = 0;
    for (Watch watch = unneeded.poll(); watch != null; watch = unneeded.poll()) {
      watches.remove(watch.cell);
      watch.cell.removeListener(watch);
      for (Watch need : watch.needs) {
        if (need.dependents > 0 && --need.dependents == 0) {
          unneeded.add(need);
        }
      }
      watch.needs.clear();
    }
  }

  @Override
  public void close() {
    watches.forEach((cell, watch) -> cell.removeListener(watch));
  }

  private final class Watch extends Listener {
    private final Cell<?> cell;
    private final List<Watch> needs = new ArrayList<>(1);
    private int dependents;
    private int sweepAt = 16;

    Watch(Cell<?> cell) {
      this.cell = cell;
    }

    /** A long-running cell has many needs over time, so the dropped ones are swept out. */
    void link(Watch need) {
      if (needs.size() >= sweepAt) {
        needs.removeIf(old -> old.dependents == 0);
        sweepAt = 16 + 2 * needs.size();
      }
      needs.add(need);
    }

    @Override
    void onSettled(Cell<?> source, Cascade cascade) {
      changes.add(new Change(this, null));
    }

    @Override
    void onNeed(Cell<?> need) {
      changes.add(new Change(this, need));
      LockSupport.unpark(thread);
    }

    @Override
    boolean watchesNeeds() {
      return true;
    }
  }
}
