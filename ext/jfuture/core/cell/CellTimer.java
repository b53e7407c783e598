package jfuture.core.cell;

import java.util.concurrent.Future;
import jfuture.core.util.Nullable;

/** A timer that is withdrawn when its cell settles, so that it never keeps the cell alive. */
public final class CellTimer extends Listener {
  private volatile @Nullable Future<?> scheduled;

  private CellTimer() {}

  /**
   * Runs the action after a delay, unless the cell settles first. The action runs on the timers'
   * thread, and the cell may settle while it does. Throws if that thread cannot be started.
   */
  public static void set(Cell<?> cell, long nanos, Runnable action) {
    CellTimer timer = new CellTimer();
    if (!cell.addListener(timer)) {
      return;
    }
    Runnable expire =
        () -> {
          cell.removeListener(timer);
          action.run();
        };
    timer.scheduled = cell.environment.timers.after(nanos, expire);
    if (cell.isDone()) {
      timer.withdraw();
    }
  }

  /**
   * Like {@link #set}, but fails the cell if the timers' thread cannot be started. Listeners use
   * this, because they must not throw.
   */
  public static void setOrFail(Cell<?> cell, long nanos, Runnable action, Trampoline trampoline) {
    try {
      set(cell, nanos, action);
    } catch (RuntimeException | Error noThread) {
      cell.fail(noThread, trampoline);
    }
  }

  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    withdraw();
  }

  private void withdraw() {
    Future<?> pending = scheduled;
    if (pending != null) {
      pending.cancel(false);
    }
  }
}
