package jfuture.core.scope;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.WaitForGraph;
import jfuture.core.compose.Periodic;
import jfuture.core.task.Task;

/** The periodic jobs of one {@link Scope}, which end with its other work. Guarded by the scope. */
final class ScopedJobs {
  private final Set<Cell<?>> jobs = new LinkedHashSet<>(0);

  void adopted(Cell<?> member) {
    if (member instanceof Periodic) {
      jobs.add(member);
    }
  }

  void settled(Cell<?> member) {
    jobs.remove(member);
  }

  /**
   * Returns all the jobs if the scope has no other work, and otherwise none. What the jobs have
   * started, and what waits for them, does not count as other work.
   */
  List<Cell<?>> dueToEnd(Map<Cell<?>, ScopedRun> members) {
    if (jobs.isEmpty()) {
      return List.of();
    }
    // Usually nothing waits for a job. Knowing that saves a search through each member's
    // dependencies.
    boolean mayBeAwaited = jobs.stream().anyMatch(Cell::isConsumed);
    boolean due =
        members.entrySet().stream()
            .noneMatch(member -> isOtherWork(member.getKey(), member.getValue(), mayBeAwaited));
    return due ? List.copyOf(jobs) : List.of();
  }

  private boolean isOtherWork(Cell<?> member, ScopedRun creator, boolean mayWaitForJob) {
    return Scope.isWork(member)
        && !creator.isPeriodic
        && (!mayWaitForJob || new WaitForGraph(member, this::dependencies).stuck().isEmpty());
  }

  /**
   * Describes the graph so that exactly the cells which wait for a job are stuck. A job is shown as
   * depending on itself. A block that is queued or running is shown with no dependency, and so
   * always counts as work.
   */
  private void dependencies(Cell<?> cell, Consumer<Cell<?>> visitor) {
    if (jobs.contains(cell)) {
      visitor.accept(cell);
    } else if (!(cell instanceof Task<?, ?> task && task.isQueuedOrRunning())
        && !(cell instanceof Periodic)) {
      cell.forEachDependency(visitor);
    }
  }
}
