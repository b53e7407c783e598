package jfuture.core.compose;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.WaitForGraph;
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

  /** All the jobs, if nothing is left but them, what they started, and what waits for them. */
  List<Cell<?>> dueToEnd(Map<Cell<?>, ScopedRun> members) {
    if (jobs.isEmpty()) {
      return List.of();
    }
    // Mostly nothing is chained to a job, which spares a walk through all that a member needs.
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

  /** A job is shown as needing itself. A block counts as work, whatever it is waiting for. */
  private void dependencies(Cell<?> cell, Consumer<Cell<?>> visitor) {
    if (jobs.contains(cell)) {
      visitor.accept(cell);
    } else if (!(cell instanceof Task<?, ?> task && task.isQueuedOrRunning())
        && !(cell instanceof Periodic)) {
      cell.forEachDependency(visitor);
    }
  }
}
