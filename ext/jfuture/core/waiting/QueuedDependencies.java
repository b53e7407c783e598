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

  /** By lane, because the first task of a lane answers for them all. */
  private final Map<Lane, Queue<Task<?, ?>>> byLane = new LinkedHashMap<>();

  QueuedDependencies(Predicate<Task<?, ?>> isNeeded) {
    this.isNeeded = isNeeded;
  }

  synchronized void add(Task<?, ?> task) {
    Queue<Task<?, ?>> tasks = byLane.computeIfAbsent(task.lane, unused -> new ArrayDeque<>(1));
    dropStaleHead(tasks);
    tasks.add(task);
  }

  /** The lanes on which it has a task. */
  synchronized List<Lane> lanes() {
    byLane.values().removeIf(this::dropStaleHead);
    return List.copyOf(byLane.keySet());
  }

  /** The way to the first chosen task that is queued on such a lane, itself or by its carrier. */
  synchronized @Nullable OutOfTurnRun outOfTurn(Predicate<Lane> on, Predicate<Task<?, ?>> chosen) {
    for (Iterator<Queue<Task<?, ?>>> lanes = byLane.values().iterator(); lanes.hasNext(); ) {
      Queue<Task<?, ?>> tasks = lanes.next();
      if (dropStaleHead(tasks)) {
        lanes.remove();
      }
      for (Task<?, ?> task : tasks) {
        if (isLive(task) && chosen.test(task)) {
          OutOfTurnRun outOfTurn = OutOfTurnRun.of(task, on);
          if (outOfTurn != null) {
            return outOfTurn;
          }
          break;
        }
      }
    }
    return null;
  }

  synchronized void clear() {
    byLane.clear();
  }

  /** Returns whether nothing is left. */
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
