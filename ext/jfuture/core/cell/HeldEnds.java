package jfuture.core.cell;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import jfuture.core.util.Nullable;

/**
 * Decides between a commit and a cancellation or a deadline. If the end comes first, the commit is
 * refused. If the commit comes first, the end is held back, so that the future can report what
 * really happened. A block that goes on gets the held end when it next commits, waits or asks.
 *
 * <p>Each method takes a run's cells: the whole that it is a part of, such as a map, if there is
 * one, and then the run itself.
 */
public final class HeldEnds {
  private static final class Hold {
    private int commits;
    private @Nullable Consumer<Trampoline> end;
    private List<Cell<?>> cells = List.of();
  }

  /** Has exactly the cells that are guarded. Guarded by this. */
  private final Map<Cell<?>, Hold> holds = new HashMap<>();

  HeldEnds() {}

  /** Returns false if the run must not commit. Otherwise {@link #endCommit} has to follow. */
  public boolean beginCommit(List<Cell<?>> cells) {
    synchronized (this) {
      // What a commit's own callbacks commit is a part of it.
      if (isCommitting(runOf(cells)) || cells.stream().allMatch(this::guard)) {
        cells.forEach(cell -> holdOf(cell).commits++);
        holdOf(runOf(cells)).cells = cells;
        return true;
      }
      cells.forEach(this::releaseIfIdle);
    }
    Trampoline.run(trampoline -> cells.forEach(cell -> deliver(cell, true, trampoline)));
    return false;
  }

  /** Returns whether an end has been held back, and may be delivered from now on. */
  public boolean endCommit(List<Cell<?>> cells) {
    Cell<?> run = runOf(cells);
    synchronized (this) {
      cells.forEach(cell -> holdOf(cell).commits--);
      if (isCommitting(run)) {
        return false;
      }
      if (cells.stream().allMatch(cell -> holdOf(cell).end == null)) {
        cells.forEach(this::releaseIfIdle);
        return false;
      }
    }
    // This listener comes after the whole's own, so the run's result can still settle the whole.
    Listener last =
        Listener.of((same, trampoline) -> cells.forEach(cell -> deliver(cell, false, trampoline)));
    Trampoline.run(trampoline -> run.listen(last, trampoline));
    return true;
  }

  /** Delivers an end that was held back for this run, unless its commit is still under way. */
  public void catchUp(Cell<?> run) {
    if (!run.isGuarded()) {
      return;
    }
    List<Cell<?>> cells;
    synchronized (this) {
      Hold hold = holds.get(run);
      cells = hold == null || hold.commits > 0 ? List.of() : hold.cells;
    }
    Trampoline.run(trampoline -> cells.forEach(cell -> deliver(cell, true, trampoline)));
  }

  /** Fails the cell from outside, as its deadline does. */
  public void fail(Cell<?> cell, Throwable error, Trampoline trampoline) {
    if (!(cell.beginEnding() && holdsBack(cell, later -> cell.fail(error, later)))) {
      cell.fail(error, trampoline);
    }
  }

  /** Returns false if the caller may end the cell now. */
  synchronized boolean holdsBack(Cell<?> cell, Consumer<Trampoline> end) {
    if (isCommitting(cell)) {
      Hold hold = holdOf(cell);
      hold.end = hold.end == null ? end : hold.end;
      return true;
    }
    holds.remove(cell);
    cell.setGuard(Cell.ENDING);
    return false;
  }

  private void deliver(Cell<?> cell, boolean atOnce, Trampoline trampoline) {
    Consumer<Trampoline> end;
    synchronized (this) {
      Hold hold = holds.get(cell);
      end = hold != null && (atOnce || hold.commits == 0) ? hold.end : null;
      if (hold != null && end != null) {
        hold.end = null;
        cell.setGuard(Cell.ENDING);
      }
      releaseIfIdle(cell);
    }
    if (end != null) {
      end.accept(trampoline);
    }
  }

  private boolean guard(Cell<?> cell) {
    return !cell.isDone() && cell.tryGuard() && holdOf(cell).end == null;
  }

  private void releaseIfIdle(Cell<?> cell) {
    Hold hold = holds.get(cell);
    if (hold != null && hold.commits == 0 && hold.end == null) {
      holds.remove(cell);
      cell.setGuard(cell.isGuarded() ? Cell.OPEN : Cell.ENDING);
    }
  }

  private boolean isCommitting(Cell<?> cell) {
    Hold hold = holds.get(cell);
    return hold != null && hold.commits > 0;
  }

  private Hold holdOf(Cell<?> cell) {
    return holds.computeIfAbsent(cell, same -> new Hold());
  }

  private static Cell<?> runOf(List<Cell<?>> cells) {
    return cells.get(cells.size() - 1);
  }
}
