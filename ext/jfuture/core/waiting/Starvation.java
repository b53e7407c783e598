package jfuture.core.waiting;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Deadlocks;
import jfuture.core.cell.Dependence;
import jfuture.core.cell.WaitForGraph;
import jfuture.core.task.Carriers;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/**
 * Finds work that is queued on a lane without spares, none of whose threads can come free. A
 * running block and a delay are counted on to end. A promise, a channel and a deadline are not.
 */
record Starvation(SpareScheduler scheduler, Map<Lane, Cell<?>> vacancies) {
  /** The cells that hold up the goal and cannot settle by themselves; nearest first. */
  static Set<Cell<?>> holdingUp(Cell<?> goal, SpareScheduler scheduler) {
    return new WaitForGraph(goal, new Starvation(scheduler, new HashMap<>())::dependencies).stuck();
  }

  private void dependencies(Cell<?> cell, Consumer<Cell<?>> visitor) {
    if (cell instanceof Task<?, ?> task) {
      Cell<?> way = task.isQueued() ? wayOnto(task.lane) : null;
      if (way != null) {
        visitor.accept(way);
      }
      Deadlocks.dependenciesAndStack(task, visitor);
    } else if (cell.dependence() != Dependence.PERMIT) {
      List<Cell<?>> dependencies = new ArrayList<>();
      cell.forEachDependency(dependencies::add);
      // One that only outsiders settle is shown as needing itself.
      (dependencies.isEmpty() ? List.of(cell) : dependencies).forEach(visitor);
    }
  }

  /** Null if the lane will get to its queue. */
  private @Nullable Cell<?> wayOnto(Lane lane) {
    Task<?, ?> carrier = Carriers.queuedFor(lane);
    return carrier == null && lane instanceof Lender lender && lender.permits().lacksSpares()
        ? vacancies.computeIfAbsent(lane, same -> vacancy(lane, lender))
        : carrier;
  }

  /** A cell that can settle if any of the lane's threads or carriers can come free. */
  private Cell<?> vacancy(Lane lane, Lender lender) {
    List<Cell<?>> blockers = new ArrayList<>(scheduler.awaitedByAll(lender.busyThreads()));
    Carriers carriers = Carriers.of(lane);
    if (carriers != null) {
      carriers.head().forEachDependency(blockers::add);
    }
    if (blockers.isEmpty()) {
      return Cell.fulfilled(lane.engine, true);
    }
    return new Cell<Boolean>(lane.engine) {
      @Override
      public void forEachDependency(Consumer<Cell<?>> visitor) {
        blockers.forEach(visitor);
      }

      @Override
      public Dependence dependence() {
        return Dependence.ANY;
      }
    };
  }
}
