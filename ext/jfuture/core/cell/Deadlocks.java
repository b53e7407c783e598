package jfuture.core.cell;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import jfuture.core.util.Nullable;

/**
 * Finds cycles of cells that wait for each other. The graph changes while it is being searched, so
 * one search may combine dependencies that never held at the same time. A cycle therefore counts
 * only when two searches in a row find the same one.
 */
public final class Deadlocks {
  /** A cell whose code runs on a thread's stack. A deadlock's message names these. */
  public interface OnStack {
    /**
     * The task that is running on top of this one's stack, if any. It must end before this one can.
     */
    @Nullable
    Cell<?> nested();
  }

  /**
   * A cell, such as that of {@code any}, that loses its ways to settle one by one. It asks for a
   * new deadlock check when it loses one.
   */
  public interface Narrowing {
    /**
     * Notes that the cell is on a cycle, which will be a deadlock if it loses its other ways to
     * settle. Returns false if it knew that already.
     */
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
    for (WaitForGraph look = stuck(start); look != null; look = stuck(start)) {
      List<List<Cell<?>>> dependencies = look.stuckEdges();
      if (dependencies.equals(before)) {
        return error(look);
      }
      before = dependencies;
    }
    return null;
  }

  /**
   * Searches the graph, and returns it if the cell is on a cycle and cannot settle. Otherwise
   * returns null.
   */
  private static @Nullable WaitForGraph stuck(Cell<?> start) {
    WaitForGraph look = new WaitForGraph(start, Deadlocks::dependenciesAndStack);
    if (!look.leadsBackToStart()) {
      return null;
    }
    if (look.isStuck()) {
      return look;
    }
    // The cycle still has ways out, so ask each of them to check again when it closes. One may have
    // closed before it was asked, so search once more if any was not asked before.
    long newlyWarned =
        look.cells()
            .filter(cell -> cell instanceof Narrowing narrowing && narrowing.noteCycle())
            .count();
    return newlyWarned == 0 ? null : stuck(start);
  }

  /**
   * Visits a cell's dependencies, and also the task that runs on top of its stack. That task holds
   * it up too, whether the cell needs its result or not.
   */
  public static void dependenciesAndStack(Cell<?> cell, Consumer<Cell<?>> visitor) {
    Cell<?> above = cell instanceof OnStack beneath ? beneath.nested() : null;
    if (above != null) {
      visitor.accept(above);
    }
    if (cell.dependence().canDeadlock()) {
      cell.forEachDependency(visitor);
    }
  }

  private static RuntimeException error(WaitForGraph look) {
    String members =
        look.stuck().stream()
            .filter(OnStack.class::isInstance)
            .limit(MAX_NAMED)
            .map(Cell::describe)
            .collect(Collectors.joining(", "));
    String named = members.isEmpty() ? "" : ": " + members;
    return new CoreError(CoreError.Kind.DEADLOCK, "futures wait for each other in a cycle" + named);
  }
}
