package jfuture.core.lane;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import jfuture.core.task.Engine;
import jfuture.core.task.Host;
import jfuture.core.util.Durations;

/** Waits for lanes to finish their work, and with it the callbacks that this work sets off. */
public final class Draining {
  // Polled, so that finishing a task never has to look for someone who waits for idleness.
  private static final long POLL_NANOS = 2_000_000;

  private Draining() {}

  /** Refuses new work, drains, and cancels the rest; true if nothing was left to cancel. */
  public static boolean shutDown(Engine engine, List<NamedLane> lanes, long timeoutNanos)
      throws InterruptedException {
    lanes.forEach(lane -> lane.admission().close());
    try {
      return untilIdle(engine, lanes, timeoutNanos, () -> false);
    } finally {
      lanes.forEach(NamedLane::stop);
      pacedAbove(lanes).forEach(PacedLane::cancelNextStart);
    }
  }

  /** False if the time ran out, or the caller gave up. */
  public static boolean untilIdle(
      Engine engine, List<NamedLane> lanes, long timeoutNanos, BooleanSupplier givenUp)
      throws InterruptedException {
    long start = System.nanoTime();
    Host.Waiting wait =
        parking -> {
          while (!areIdle(lanes)) {
            long left = Durations.left(timeoutNanos, start);
            if (left <= 0 || givenUp.getAsBoolean()) {
              return false;
            }
            parking.park(Math.min(left, POLL_NANOS));
          }
          return true;
        };
    return engine.host.attend(wait);
  }

  /**
   * Work can hop to a lane that was looked at already. A second look finds it there, unless it has
   * completed, which the count shows.
   */
  public static boolean areIdle(List<NamedLane> drained) {
    List<NamedLane> lanes = Stream.concat(drained.stream(), pacedAbove(drained)).toList();
    long before = completed(lanes);
    return Stream.concat(lanes.stream(), lanes.stream()).allMatch(NamedLane::isIdle)
        && completed(lanes) == before;
  }

  private static Stream<PacedLane> pacedAbove(List<NamedLane> lanes) {
    return lanes.stream().flatMap(lane -> List.copyOf(lane.admission().pacedAbove).stream());
  }

  private static long completed(List<NamedLane> lanes) {
    return lanes.stream().mapToLong(lane -> lane.stats().completed()).sum();
  }
}
