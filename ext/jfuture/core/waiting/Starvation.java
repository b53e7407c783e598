package jfuture.core.waiting;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Deadlocks;
import jfuture.core.cell.Dependence;
import jfuture.core.cell.Environment;
import jfuture.core.cell.WaitForGraph;
import jfuture.core.task.Carriers;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/**
 * One look for the cells that cannot settle unless a thread is found for queued work. A running
 * block and a delay are counted on to end. A promise, a channel and a deadline are not.
 */
final class Starvation {
  private final BiFunction<Lane, Lender, List<Cell<?>>> occupants;
  private final Set<Cell<?>> knownStuck;
  private final Map<Lane, Cell<?>> vacancies = new HashMap<>();

  /** A lane's queue moves when one of its occupants settles, or at once if it has none. */
  Starvation(BiFunction<Lane, Lender, List<Cell<?>>> occupants, Set<Cell<?>> knownStuck) {
    this.occupants = occupants;
    this.knownStuck = knownStuck;
  }

  /** The cells that hold up the goal and cannot settle by themselves; nearest first. */
  Set<Cell<?>> holdingUp(Cell<?> goal) {
    return new WaitForGraph(goal, this::dependencies).stuck();
  }

  /** Whether none of the goals, of which there must be one, can settle by itself. */
  boolean holdsUpAll(List<Cell<?>> goals) {
    return !holdingUp(anyOf(goals.get(0).environment, goals)).isEmpty();
  }

  private void dependencies(Cell<?> cell, Consumer<Cell<?>> visitor) {
    if (knownStuck.contains(cell)) {
      visitor.accept(cell);
    } else if (cell instanceof Task<?, ?> task) {
      Cell<?> way = task.isQueued() ? wayOnto(task.lane) : null;
      if (way != null) {
        visitor.accept(way);
      }
      Deadlocks.dependenciesAndStack(task, visitor);
    } else if (cell.dependence() != Dependence.PERMIT) {
      List<Cell<?>> dependencies = new ArrayList<>();
      cell.forEachDependency(dependencies::add);
      // One that only outsiders settle is shown as needing itself.
      boolean needsOutsider = dependencies.isEmpty() && !cell.dependence().isHeadOfQueue();
      (needsOutsider ? List.of(cell) : dependencies).forEach(visitor);
    }
  }

  /** Null if the lane will get to its queue. */
  private @Nullable Cell<?> wayOnto(Lane lane) {
    Task<?, ?> carrier = Carriers.queuedFor(lane);
    return carrier == null && lane instanceof Lender lender
        ? vacancies.computeIfAbsent(lane, same -> anyOf(lane.engine, occupants.apply(lane, lender)))
        : carrier;
  }

  private static Cell<?> anyOf(Environment environment, List<Cell<?>> cells) {
    if (cells.isEmpty()) {
      return Cell.fulfilled(environment, true);
    }
    return new Cell<Boolean>(environment) {
      @Override
      public void forEachDependency(Consumer<Cell<?>> visitor) {
        cells.forEach(visitor);
      }

      @Override
      public Dependence dependence() {
        return Dependence.ANY;
      }
    };
  }
}
