package jfuture.core.cell;

import java.util.concurrent.Future;

/**
 * Tells the time, and calls back later. A test may bring one that moves only when it is told to.
 */
public interface Clock {
  /** Nanoseconds, from no particular moment. */
  long now();

  /** Throws, and keeps nothing, if it cannot call back. */
  Future<?> after(long nanos, Runnable action);

  /** Whether the caller is inside such a call, and so holds up all later ones. */
  boolean isCurrentThread();

  /** Drops every call that is still to come. */
  void clear();

  /** The same, and refuses further ones. */
  void stop();
}
