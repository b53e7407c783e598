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
 * Searches the graph of pending cells once, for work that is under way. A strict test waits only
 * for such work. A callback on a promise that nobody has answered, for example, may stay pending
 * for ever.
 */
final class Activity {
  private final Set<Cell<?>> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean stale;

  /**
   * Whether a cell settled during the search. That may have started work which the search had
   * already passed, so the caller must search again.
   */
  boolean isStale() {
    return stale;
  }

  /**
   * Finds a cell that will settle or change by itself: the given one, or one that it depends on.
   * Returns null if there is none. Cells that this search has seen before are skipped.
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
    // A cell with no pending dependency is waiting for a timer, or is about to be told that its
    // dependency has settled. Either way it will move by itself.
    return needed.isEmpty() || (someSettled && dependence == Dependence.ANY);
  }
}
