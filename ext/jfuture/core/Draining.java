package jfuture.core;

import java.util.List;
import java.util.stream.Stream;

/** Waits for lanes to finish their work, and with it the callbacks that this work sets off. */
public final class Draining {
  // Polled, so that finishing a task never has to look for someone who waits for idleness.
  private static final long POLL_NANOS = 2_000_000;

  private Draining() {}

  /** Refuses new work, drains, and cancels the rest; true if nothing was left to cancel. */
  public static boolean shutDown(Engine engine, List<Managed> lanes, long timeoutNanos)
      throws InterruptedException {
    lanes.forEach(lane -> lane.intake().close());
    try {
      return untilIdle(engine, lanes, timeoutNanos);
    } finally {
      lanes.forEach(Managed::stop);
    }
  }

  public static boolean untilIdle(Engine engine, List<Managed> lanes, long timeoutNanos)
      throws InterruptedException {
    long start = System.nanoTime();
    while (!areIdle(lanes)) {
      long left = Durations.left(timeoutNanos, start);
      if (left <= 0) {
        return false;
      }
      engine.host().parkLong(Math.min(left, POLL_NANOS));
    }
    return true;
  }

  /**
   * Work can hop to a lane that was looked at already. A second look finds it there, unless it has
   * completed, which the count shows.
   */
  private static boolean areIdle(List<Managed> lanes) {
    long before = completed(lanes);
    return Stream.concat(lanes.stream(), lanes.stream()).allMatch(Managed::isIdle)
        && completed(lanes) == before;
  }

  private static long completed(List<Managed> lanes) {
    return lanes.stream().mapToLong(lane -> lane.stats().completed()).sum();
  }
}
