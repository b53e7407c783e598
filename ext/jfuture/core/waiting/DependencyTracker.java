package jfuture.core.waiting;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Follower;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.permit.Permits;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/**
 * Finds the queued work that one waiting worker depends on, and drops what it no longer needs. It
 * walks the graph once and then follows its changes, which keeps a chain of any length linear.
 */
final class DependencyTracker {
  /**
   * News about a watched cell. A null dependency means that the cell has settled. If the dependency
   * is the cell itself, that cell has been queued. Otherwise it is a new dependency.
   */
  private record Change(Watch watch, @Nullable Cell<?> dependency) {}

  private final Thread waiter = Thread.currentThread();
  private final Cell<?> goal;
  private final Predicate<Task<?, ?>> looksAfterItself;
  private final Queue<Change> changes = new ConcurrentLinkedQueue<>();
  private final Map<Cell<?>, Watch> watches = new ConcurrentHashMap<>();
  final QueuedDependencies queued = new QueuedDependencies(watches::containsKey);
  private volatile boolean woken;
  private boolean closed;

  DependencyTracker(Cell<?> goal, Predicate<Task<?, ?>> looksAfterItself) {
    this.goal = goal;
    this.looksAfterItself = looksAfterItself;
    watch(goal);
  }

  @Nullable
  OutOfTurnRun outOfTurnOn(Permits permits) {
    return goal.isDone()
        ? null
        : queued.outOfTurn(
            lane -> lane instanceof Lender lender && permits.equals(lender.permits()));
  }

  /**
   * Wakes the waiter. It sets a flag too, because a lock that the waiter takes meanwhile could use
   * up the unpark.
   */
  void wake() {
    woken = true;
    LockSupport.unpark(waiter);
  }

  boolean isWoken() {
    return woken;
  }

  /** Clears that flag. The waiter calls this just before it checks everything again. */
  void clearWakeUp() {
    woken = false;
  }

  synchronized void refresh() {
    for (Change change = changes.poll(); change != null && !closed; change = changes.poll()) {
      apply(change.watch(), change.dependency());
    }
  }

  private void apply(Watch watch, @Nullable Cell<?> dependency) {
    assert watch.dependents >= 0 : Invariants.broken("a watch is dropped once");
    if (watch.dependents == 0) {
      return;
    }
    if (dependency == null) {
      drop(watch);
    } else if (dependency.equals(watch.cell)) {
      consider(watch);
    } else if (!(watch.cell instanceof Follower<?> follower)
        || movesOnTo(watch, follower, dependency)) {
      if (!dependency.isDone() && !dependency.dependence().isHeadOfQueue()) {
        watch.link(watch(dependency));
      }
    }
  }

  /**
   * Drops the dependencies that a follower no longer has. Returns whether the new one should be
   * watched, which it should not if it is out of date or looks after itself.
   */
  private boolean movesOnTo(Watch watch, Follower<?> follower, Cell<?> dependency) {
    List<Cell<?>> current = new ArrayList<>(2);
    if (!(follower instanceof Task<?, ?> task && looksAfterItself.test(task))) {
      follower.forEachDependency(current::add);
    }
    for (Watch old : List.copyOf(watch.dependencies)) {
      if (!current.contains(old.cell)
          && watch.dependencies.remove(old)
          && old.dependents > 0
          && --old.dependents == 0) {
        drop(old);
      }
    }
    return watch.dependents > 0 && current.contains(dependency);
  }

  private Watch watch(Cell<?> cell) {
    Watch watch = watches.computeIfAbsent(cell, Watch::new);
    if (watch.dependents++ == 0) {
      if (cell.addListener(watch)) {
        consider(watch);
        cell.forEachDependency(dependency -> changes.add(new Change(watch, dependency)));
      } else {
        changes.add(new Change(watch, null));
      }
    }
    return watch;
  }

  private void consider(Watch watch) {
    if (watch.cell instanceof Task<?, ?> task && task.isQueued()) {
      queued.add(task);
    }
  }

  /** Stops watching a cell, and all the cells that were watched only because of it. */
  private void drop(Watch first) {
    Queue<Watch> unneeded = new ArrayDeque<>(List.of(first));
    first.dependents = 0;
    for (Watch watch = unneeded.poll(); watch != null; watch = unneeded.poll()) {
      watches.remove(watch.cell);
      watch.cell.removeListener(watch);
      for (Watch dependency : watch.dependencies) {
        if (dependency.dependents > 0 && --dependency.dependents == 0) {
          unneeded.add(dependency);
        }
      }
      watch.dependencies.clear();
    }
  }

  /**
   * Stops all watching and drops every reference, because a spare may keep this tracker alive long
   * after the wait.
   */
  synchronized void close() {
    closed = true;
    watches.forEach((cell, watch) -> cell.removeListener(watch));
    watches.clear();
    changes.clear();
    queued.clear();
  }

  private final class Watch extends Listener {
    private final Cell<?> cell;
    private final List<Watch> dependencies = new ArrayList<>(1);
    private int dependents;
    private int sweepAt = 16;

    Watch(Cell<?> cell) {
      this.cell = cell;
    }

    /**
     * Adds a dependency. A long-running cell has many over time, so this now and then removes those
     * that are no longer watched.
     */
    void link(Watch dependency) {
      if (dependencies.size() >= sweepAt) {
        dependencies.removeIf(old -> old.dependents == 0);
        sweepAt = 16 + 2 * dependencies.size();
      }
      dependencies.add(dependency);
    }

    @Override
    protected void onSettled(Cell<?> source, Trampoline trampoline) {
      changes.add(new Change(this, null));
    }

    @Override
    protected void onDependency(Cell<?> dependency) {
      changes.add(new Change(this, dependency));
      wake();
    }

    @Override
    protected boolean isWatcher() {
      return true;
    }
  }
}
