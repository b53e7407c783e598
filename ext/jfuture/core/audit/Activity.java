package jfuture.core.audit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Dependence;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/**
 * One look through the graph of pending cells, for work that is under way. A callback on a promise
 * that nobody has answered has none beneath it, and so may stay pending for ever.
 */
final class Activity {
  private final Set<Cell<?>> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean stale;

  /** Whether a cell settled during the look, which may have started one that was seen before. */
  boolean isStale() {
    return stale;
  }

  /**
   * A cell that will settle or change by itself: the given one, which was pending a moment ago, or
   * one that it needs. Cells that this look has already been through are skipped.
   */
  @Nullable
  Cell<?> findBeneath(Cell<?> start) {
    Queue<Cell<?>> open = new ArrayDeque<>(List.of(start));
    for (Cell<?> cell = open.poll(); cell != null; cell = open.poll()) {
      cell.catchUp();
      if (cell.isDone()) {
        stale = true;
      } else if (seen.add(cell) && !cell.isDormant() && isActive(cell, open)) {
        return cell;
      }
    }
    return null;
  }

  /** Also adds the cell's pending dependencies to {@code open}. */
  private static boolean isActive(Cell<?> cell, Queue<Cell<?>> open) {
    Dependence dependence = cell.dependence();
    if (dependence == Dependence.TIMED
        || (cell instanceof Task<?, ?> task && task.isQueuedOrRunning())) {
      return true;
    }
    List<Cell<?>> needed = new ArrayList<>(1);
    cell.forEachDependency(needed::add);
    boolean someSettled = needed.removeIf(Cell::isDone);
    open.addAll(needed);
    // A cell that has all that it needs is waiting for a timer, or is about to hear of it.
    return needed.isEmpty() || (someSettled && dependence == Dependence.ANY);
  }
}
