package jfuture.core.cell;

import java.util.concurrent.Future;

/**
 * Tells the time, and calls back later. A test may bring one that moves only when it is told to.
 */
public interface Clock {
  /** The time in nanoseconds, counted from an arbitrary moment. */
  long now();

  /** Calls the action after a delay. If it cannot arrange that, it throws and schedules nothing. */
  Future<?> after(long nanos, Runnable action);

  /** Whether the caller is on the clock's own thread, where any delay holds up all later timers. */
  boolean isCurrentThread();

  /** Drops every call that is still to come. */
  void clear();

  /** Drops every call that is still to come, and refuses new ones. */
  void stop();
}
