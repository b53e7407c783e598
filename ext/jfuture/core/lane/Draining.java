package jfuture.core.lane;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import jfuture.core.task.Engine;
import jfuture.core.task.Host;
import jfuture.core.util.Durations;

/** Waits for lanes to finish their work, and with it the callbacks that this work sets off. */
public final class Draining {
  // The lanes are polled at this interval. That spares every task a check, as it ends, for a thread
  // that is draining its lane.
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

  /** Waits until the lanes are idle. Returns false if the time ran out, or the caller gave up. */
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
   * Whether all the lanes are idle at once. Work can move to a lane that has already been checked,
   * so each is checked twice. Work that has both moved and finished meanwhile shows in the count of
   * completed tasks.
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
