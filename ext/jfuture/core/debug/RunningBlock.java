package jfuture.core.debug;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import jfuture.core.cell.Cell;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/** A user's block that is on a thread's stack, and what it is doing there, a line at a time. */
record RunningBlock(Lane lane, String source, String thread, List<String> details) {
  private static final int MAX_STEPS = 4;

  static List<RunningBlock> on(LiveThread thread) {
    List<RunningBlock> blocks = new ArrayList<>();
    for (Task<?, ?> task = thread.state().outermost(); task != null; task = task.nested()) {
      String source = sourceOf(task);
      if (source != null && task.isRunning()) {
        blocks.add(new RunningBlock(task.lane, source, thread.name(), details(task, thread)));
      }
    }
    return blocks;
  }

  /**
   * Where the task's block was written. Returns null for an internal task, and for one that has
   * ended.
   */
  private static @Nullable String sourceOf(Task<?, ?> task) {
    Body<?, ?> body = task.body();
    return body == null || body instanceof Body.Internal ? null : body.source();
  }

  private static List<String> details(Task<?, ?> task, LiveThread thread) {
    // A scope runs its block as an internal task on top of the user's block. So the wait to show
    // may be that task's.
    Cell<?> awaited = task.dependency();
    Task<?, ?> above = task.nested();
    for (; above != null && above.body() instanceof Body.Internal; above = above.nested()) {
      awaited = awaited != null ? awaited : above.dependency();
    }
    if (awaited == null && above == null) {
      awaited = thread.state().awaitedForAWhile;
    }
    List<String> lines = new ArrayList<>();
    if (task.isDone()) {
      lines.add("its future has ended, but the block has not left");
    }
    if (awaited != null) {
      lines.add("waits for " + chain(awaited));
    }
    if (above == null) {
      thread.backtrace().get().forEach(frame -> lines.add("at " + frame));
    } else {
      lines.add("runs another block on top of itself");
    }
    return lines;
  }

  /**
   * Describes what a block waits for. A combinator or a callback says little by itself, so this
   * goes on to the future that holds it up.
   */
  private static String chain(Cell<?> first) {
    StringJoiner text = new StringJoiner(", which needs ");
    Cell<?> cell = first;
    for (int step = 0; cell != null && step < MAX_STEPS; step++) {
      text.add(cell.describe());
      cell = isShownElsewhere(cell) ? null : firstPendingDependency(cell);
    }
    return text.toString();
  }

  private static boolean isShownElsewhere(Cell<?> cell) {
    return cell instanceof Task<?, ?> task && task.isQueuedOrRunning();
  }

  private static @Nullable Cell<?> firstPendingDependency(Cell<?> cell) {
    List<Cell<?>> found = new ArrayList<>(1);
    cell.forEachDependency(
        dependency -> {
          boolean isInternal =
              dependency instanceof Task<?, ?> task && task.body() instanceof Body.Internal;
          if (found.isEmpty() && !dependency.isDone() && !isInternal) {
            found.add(dependency);
          }
        });
    return found.isEmpty() ? null : found.get(0);
  }
}
