package jfuture.core;

import java.util.concurrent.Future;

/** A timer that is withdrawn when its cell settles, so that it never keeps the cell alive. */
final class Alarm extends Listener {
  private volatile @Nullable Future<?> timer;

  private Alarm() {}

  /**
   * The action runs on the timer's thread, and must allow for the cell settling meanwhile. Throws
   * if that thread cannot start.
   */
  static void set(Cell<?> cell, long nanos, Runnable action) {
    Alarm alarm = new Alarm();
    if (!cell.addListener(alarm)) {
      return;
    }
    Runnable ring =
        () -> {
          cell.removeListener(alarm);
          action.run();
        };
    alarm.timer = cell.engine.timers().after(nanos, ring);
    if (cell.isDone()) {
      alarm.withdraw();
    }
  }

  /** For a listener, which must not throw: with no timer, the cell fails. */
  static void setOrFail(Cell<?> cell, long nanos, Runnable action, Cascade cascade) {
    try {
      set(cell, nanos, action);
    } catch (RuntimeException | Error noThread) {
      cell.fail(noThread, cascade);
    }
  }

  @Override
  void onSettled(Cell<?> source, Cascade cascade) {
    withdraw();
  }

  private void withdraw() {
    Future<?> pending = timer;
    if (pending != null) {
      pending.cancel(false);
    }
  }
}
