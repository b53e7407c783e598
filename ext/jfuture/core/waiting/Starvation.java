package jfuture.core.waiting;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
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
 * Finds the cells that cannot settle unless queued work gets a thread. It assumes that a running
 * block and a delay will end by themselves. It does not assume that of a promise, a channel or a
 * deadline.
 */
final class Starvation {
  private final Function<Lender, List<Cell<?>>> occupants;
  private final Set<Cell<?>> knownStuck;
  private final Map<Lane, Cell<?>> vacancies = new HashMap<>();

  /**
   * {@code occupants} gives the cells that a lane's threads are waiting for. The lane's queue moves
   * when one of those settles, or at once if there is none.
   */
  Starvation(Function<Lender, List<Cell<?>>> occupants, Set<Cell<?>> knownStuck) {
    this.occupants = occupants;
    this.knownStuck = knownStuck;
  }

  /** Whether none of the goals, of which there must be one, can settle by itself. */
  boolean holdsUpAll(List<Cell<?>> goals) {
    return new WaitForGraph(anyOf(goals.get(0).environment, goals), this::dependencies).isStuck();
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
      // A cell that only outside code can settle, such as a promise, is shown as depending on
      // itself, so that it counts as stuck.
      boolean needsOutsider = dependencies.isEmpty() && !cell.dependence().isHeadOfQueue();
      (needsOutsider ? List.of(cell) : dependencies).forEach(visitor);
    }
  }

  /**
   * What a task that is queued on this lane has to wait for before it gets a thread. Returns null
   * if it need not wait.
   */
  private @Nullable Cell<?> wayOnto(Lane lane) {
    Task<?, ?> carrier = Carriers.queuedFor(lane);
    return carrier == null && lane instanceof Lender lender
        ? vacancies.computeIfAbsent(lane, same -> anyOf(lane.engine, occupants.apply(lender)))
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
