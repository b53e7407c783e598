package jfuture.core.waiting;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Predicate;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/** The queued tasks that one waiting worker depends on, in the order in which it learnt of them. */
final class QueuedDependencies {
  private final Predicate<Task<?, ?>> isNeeded;

  /**
   * The tasks, grouped by lane. Whether a lane can be served is the same for all of its tasks, so
   * only the first needs checking.
   */
  private final Map<Lane, Queue<Task<?, ?>>> byLane = new LinkedHashMap<>();

  QueuedDependencies(Predicate<Task<?, ?>> isNeeded) {
    this.isNeeded = isNeeded;
  }

  synchronized void add(Task<?, ?> task) {
    Queue<Task<?, ?>> tasks = byLane.computeIfAbsent(task.lane, unused -> new ArrayDeque<>(1));
    dropStaleHead(tasks);
    tasks.add(task);
  }

  /** The lanes on which the waiter has a queued task. */
  synchronized List<Lane> lanes() {
    byLane.values().removeIf(this::dropStaleHead);
    return List.copyOf(byLane.keySet());
  }

  /**
   * Finds the first task that can be run on a lane which passes the test, either itself or through
   * its carrier. Returns null if there is none.
   */
  synchronized @Nullable OutOfTurnRun outOfTurn(Predicate<Lane> on) {
    for (Iterator<Queue<Task<?, ?>>> lanes = byLane.values().iterator(); lanes.hasNext(); ) {
      Queue<Task<?, ?>> tasks = lanes.next();
      if (dropStaleHead(tasks)) {
        lanes.remove();
        continue;
      }
      OutOfTurnRun outOfTurn = OutOfTurnRun.of(tasks.element(), on);
      if (outOfTurn != null) {
        return outOfTurn;
      }
    }
    return null;
  }

  synchronized void clear() {
    byLane.clear();
  }

  /**
   * Drops the tasks at the head that are no longer queued or needed. Returns true if none is left.
   */
  private boolean dropStaleHead(Queue<Task<?, ?>> tasks) {
    while (!tasks.isEmpty() && !isLive(tasks.element())) {
      tasks.remove();
    }
    return tasks.isEmpty();
  }

  private boolean isLive(Task<?, ?> task) {
    return task.isQueued() && isNeeded.test(task);
  }
}
