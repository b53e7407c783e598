package jfuture.core.scope;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import jfuture.core.cell.Answerable;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Dependence;
import jfuture.core.cell.WaitForGraph;
import jfuture.core.task.Task;

/**
 * Finds out whether all of a scope's work waits for promises and channels that were made inside it.
 * Nothing is then left to answer them, as when a producer has failed and its consumer waits.
 */
final class Impasse {
  private final Scope scope;
  private final List<Cell<?>> unanswered = new ArrayList<>();

  private Impasse(Scope scope) {
    this.scope = scope;
  }

  /** Call this under the scope's lock, so that it gets no new member meanwhile. */
  static boolean holds(Scope scope, Collection<Cell<?>> members) {
    Impasse look = new Impasse(scope);
    // A member may have answered another and then have begun to wait, so look at those again.
    return members.stream()
            .filter(Scope::isWork)
            .allMatch(member -> new WaitForGraph(member, look::needs).isStuck())
        && look.unanswered.stream().allMatch(cell -> !cell.isDone() && cell.isDormant());
  }

  private void needs(Cell<?> cell, Consumer<Cell<?>> visitor) {
    if (cell.isDormant() && cell instanceof Answerable open && scope.equals(open.birthplace())) {
      unanswered.add(cell);
      visitor.accept(cell);
    } else if (cell.dependence() != Dependence.TIMED
        && !(cell instanceof Task<?, ?> task && task.isQueued())) {
      cell.forEachDependency(visitor);
    }
  }
}
