package jfuture.core.cell;

import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import jfuture.core.util.Nullable;

/**
 * Finds cycles of dependencies. The graph changes during a look, which may thus join dependencies
 * that never held at the same time. So a cycle counts only when two looks in a row agree.
 */
public final class Deadlocks {
  /** A cell whose code runs on a thread's stack. A deadlock's message names these. */
  public interface OnStack {
    /** What runs on top of it, and so must end before it can. */
    @Nullable
    Cell<?> nested();
  }

  /** A cell that loses its ways to settle one by one, and then has itself checked again. */
  public interface Narrowing {
    /** It is on a cycle that is no deadlock yet. Answers whether that is news. */
    boolean noteCycle();
  }

  private static final int MAX_NAMED = 5;

  private Deadlocks() {}

  /** Throws if the cell depends on itself, and has no other way to settle. */
  public static void check(Cell<?> cell) {
    RuntimeException deadlock = find(cell);
    if (deadlock != null) {
      throw deadlock;
    }
  }

  public static void failIfStuck(Cell<?> cell, Trampoline trampoline) {
    RuntimeException deadlock = find(cell);
    if (deadlock != null) {
      cell.fail(deadlock, trampoline);
    }
  }

  private static @Nullable RuntimeException find(Cell<?> start) {
    List<List<Cell<?>>> before = List.of();
    boolean isCycleOfFutures = true;
    for (WaitForGraph look = stuck(start); look != null; look = stuck(start)) {
      List<List<Cell<?>>> dependencies = look.stuckEdges();
      if (dependencies.equals(before)) {
        return error(look, isCycleOfFutures);
      }
      before = dependencies;
      // Between two looks that agree, so that it sees the same graph.
      isCycleOfFutures = new WaitForGraph(start, Deadlocks::dependencies).isStuck();
    }
    return null;
  }

  /** A look at the graph, if it shows the cell as unable to settle. */
  private static @Nullable WaitForGraph stuck(Cell<?> start) {
    WaitForGraph look = new WaitForGraph(start, Deadlocks::dependenciesAndStack);
    if (!look.leadsBackToStart()) {
      return null;
    }
    if (look.isStuck()) {
      return look;
    }
    // Each way out is told to look again when it closes. One may have closed since it was seen.
    long newlyWarned =
        look.cells()
            .filter(cell -> cell instanceof Narrowing narrowing && narrowing.noteCycle())
            .count();
    return newlyWarned == 0 ? null : stuck(start);
  }

  private static void dependencies(Cell<?> cell, Consumer<Cell<?>> visitor) {
    if (cell.dependence().canDeadlock()) {
      cell.forEachDependency(visitor);
    }
  }

  /** A waiter is also held up by what runs on top of it, whether it needs that or not. */
  public static void dependenciesAndStack(Cell<?> cell, Consumer<Cell<?>> visitor) {
    Cell<?> above = cell instanceof OnStack beneath ? beneath.nested() : null;
    if (above != null) {
      visitor.accept(above);
    }
    dependencies(cell, visitor);
  }

  private static RuntimeException error(WaitForGraph look, boolean isCycleOfFutures) {
    String members =
        look.stuck().stream()
            .filter(OnStack.class::isInstance)
            .limit(MAX_NAMED)
            .map(Cell::describe)
            .collect(Collectors.joining(", "));
    String named = members.isEmpty() ? "" : ": " + members;
    return isCycleOfFutures
        ? new CoreError(CoreError.Kind.DEADLOCK, "futures wait for each other in a cycle" + named)
        : new RejectedExecutionException(
            "no thread was free, and a block needs the one whose thread it was run on" + named);
  }
}
