package jfuture.core;

import java.util.concurrent.Future;

/** A timer that is withdrawn when its cell settles, so that it never keeps the cell alive. */
final class Alarm {
  private Alarm() {}

  /** The action runs on the timer's thread, and must allow for the cell settling meanwhile. */
  static void set(Cell<?> cell, long nanos, Runnable action) {
    Future<?> timer = cell.engine.timers().after(nanos, action);
    if (!cell.addListener(Listener.of((source, cascade) -> timer.cancel(false)))) {
      timer.cancel(false);
    }
  }
}
