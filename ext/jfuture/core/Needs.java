package jfuture.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/**
 * Finds the queued work that one waiting worker depends on. It walks the graph of needs once and
 * then follows its changes, which keeps a chain of any length linear. Work that is no longer
 * needed, such as the losers of a race, is dropped.
 *
 * <p>The waiter and its spares bring it up to date, under its lock. Any thread may ask.
 */
final class Needs {
  /** With no need, the cell has settled; if the need is the cell itself, it has been queued. */
  private record Change(Watch watch, @Nullable Cell<?> need) {}

  private final Thread waiter = Thread.currentThread();
  private final Cell<?> goal;
  private final Predicate<Task<?, ?>> looksAfterItself;
  private final Queue<Change> changes = new ConcurrentLinkedQueue<>();
  private final Map<Cell<?>, Watch> watches = new ConcurrentHashMap<>();
  private final Backlog backlog = new Backlog(watches::containsKey);
  private volatile @Nullable Task<?, ?> certain;
  private volatile boolean woken;
  private boolean closed;

  Needs(Cell<?> goal, Predicate<Task<?, ?>> looksAfterItself) {
    this.goal = goal;
    this.looksAfterItself = looksAfterItself;
    watch(goal, true);
  }

  /** The queued task, if there is one, that the waiter needs itself and cannot go on without. */
  @Nullable
  Task<?, ?> certain() {
    Task<?, ?> task = certain;
    return task != null && task.isQueued() && watches.containsKey(task) ? task : null;
  }

  Backlog backlog() {
    return backlog;
  }

  List<Lane> lanes() {
    return backlog.lanes();
  }

  @Nullable
  Errand errandOn(Places places) {
    return goal.isDone()
        ? null
        : backlog.errand(lane -> places.equals(lane.places()), task -> true);
  }

  /** The flag outlives an unpark that some lock has used up. */
  void wake() {
    woken = true;
    LockSupport.unpark(waiter);
  }

  boolean isWoken() {
    return woken;
  }

  /** The waiter is about to look at everything afresh. */
  void clearWakeUp() {
    woken = false;
  }

  synchronized void refresh() {
    for (Change change = changes.poll(); change != null && !closed; change = changes.poll()) {
      apply(change.watch(), change.need());
    }
  }

  private void apply(Watch watch, @Nullable Cell<?> need) {
    if (watch.dependents == 0) {
      return;
    }
    if (need == null) {
      drop(watch);
    } else if (need.equals(watch.cell)) {
      consider(watch);
    } else if (!(watch.cell instanceof Follower<?> follower) || movesOnTo(watch, follower, need)) {
      if (!need.isDone() && need.sharesNeeds()) {
        watch.link(watch(need, watch.certain && watch.cell.settlesOnlyAfter(need)));
      }
    }
  }

  /** Forgets what it needed before. False if the new need is over, or is not to be followed. */
  private boolean movesOnTo(Watch watch, Follower<?> follower, Cell<?> need) {
    List<Cell<?>> current = new ArrayList<>(2);
    if (!(follower instanceof Task<?, ?> task && looksAfterItself.test(task))) {
      follower.forEachNeed(current::add);
    }
    for (Watch old : List.copyOf(watch.needs)) {
      if (!current.contains(old.cell)
          && watch.needs.remove(old)
          && old.dependents > 0
          && --old.dependents == 0) {
        drop(old);
      }
    }
    return watch.dependents > 0 && current.contains(need);
  }

  private Watch watch(Cell<?> cell, boolean certainly) {
    Watch watch = watches.computeIfAbsent(cell, Watch::new);
    if (watch.dependents++ == 0) {
      watch.certain = certainly && !cell.mayEndEarly();
      if (cell.addListener(watch)) {
        consider(watch);
        cell.forEachNeed(need -> changes.add(new Change(watch, need)));
      } else {
        changes.add(new Change(watch, null));
      }
    }
    return watch;
  }

  private void consider(Watch watch) {
    if (watch.cell instanceof Task<?, ?> task && task.isQueued()) {
      backlog.add(task);
      if (watch.certain) {
        certain = task;
      }
    }
  }

  /** Forgets a cell, and all that was needed only for its sake. */
  private void drop(Watch first) {
    Queue<Watch> unneeded = new ArrayDeque<>(List.of(first));
    first.dependents = 0;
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

  /** A spare may keep this for long after, so it lets go of everything. */
  synchronized void close() {
    closed = true;
    watches.forEach((cell, watch) -> cell.removeListener(watch));
    watches.clear();
    changes.clear();
    backlog.clear();
  }

  private final class Watch extends Listener {
    private final Cell<?> cell;
    private final List<Watch> needs = new ArrayList<>(1);
    private boolean certain;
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
      wake();
    }

    @Override
    boolean isWatcher() {
      return true;
    }
  }
}
