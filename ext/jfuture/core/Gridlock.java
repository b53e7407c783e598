package jfuture.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Finds work that is queued on a lane without spares, none of whose threads can come free. A
 * running block and a delay are counted on to end. A promise, a channel and a deadline are not.
 */
final class Gridlock {
  private final Map<Lane, Cell<?>> vacancies = new HashMap<>();

  private Gridlock() {}

  /** The cells that hold up the goal and cannot settle by themselves; nearest first. */
  static Set<Cell<?>> jammedNeeds(Cell<?> goal) {
    return new NeedGraph(goal, new Gridlock()::needs).stuck();
  }

  private Cell.Dependence needs(Cell<?> cell, Consumer<Cell<?>> visitor) {
    if (cell instanceof Task<?, ?> task) {
      Cell<?> way = task.isQueued() ? wayOnto(task.lane) : null;
      if (way != null) {
        visitor.accept(way);
      }
      return Deadlocks.needsAndStack(task, visitor);
    }
    if (cell.sharesNeeds()) {
      List<Cell<?>> needs = new ArrayList<>();
      cell.forEachNeed(needs::add);
      // One that only outsiders settle is shown as needing itself.
      (needs.isEmpty() ? List.of(cell) : needs).forEach(visitor);
    }
    return cell.dependence() == Cell.Dependence.ANY ? Cell.Dependence.ANY : Cell.Dependence.ALL;
  }

  /** Null if the lane will get to its queue. */
  private @Nullable Cell<?> wayOnto(Lane lane) {
    Places places = lane.places();
    Task<?, ?> carrier = lane.queuedCarrier();
    return carrier != null || places == null || !places.lacksSpares
        ? carrier
        : vacancies.computeIfAbsent(lane, Gridlock::vacancy);
  }

  private static Cell<?> vacancy(Lane lane) {
    List<Cell<?>> blockers = lane.blockers();
    if (blockers.isEmpty()) {
      return Cell.fulfilled(lane.engine, true);
    }
    return new Cell<Boolean>(lane.engine) {
      @Override
      void forEachNeed(Consumer<Cell<?>> visitor) {
        blockers.forEach(visitor);
      }

      @Override
      Dependence dependence() {
        return Dependence.ANY;
      }
    };
  }
}
