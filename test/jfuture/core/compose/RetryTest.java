package jfuture.core.compose;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import jfuture.core.ManualClock;
import jfuture.core.TimedFixture;
import jfuture.core.task.Body;
import jfuture.core.util.Durations;
import org.junit.jupiter.api.Test;

class RetryTest extends TimedFixture {
  private List<Long> pauses(long maxBackoffNanos) throws InterruptedException {
    Body<Integer, Boolean> body =
        (thread, attempt) -> {
          noteStart();
          throw new IllegalStateException();
        };
    var policy = new Retry.Policy(7, ManualClock.millis(100), maxBackoffNanos, error -> true);
    new Retry<>(lane, body, policy, false, 0).submit();
    runUntil(10_000);
    return IntStream.range(1, 7).mapToObj(n -> starts.get(n) - starts.get(n - 1)).toList();
  }

  @Test
  void thePauseDoublesAndIsStretchedByAtMostHalf() throws Exception {
    List<Long> pauses = pauses(Durations.FOREVER);
    for (int n = 0; n < pauses.size(); n++) {
      assertTrue(pauses.get(n) >= 100L << n && pauses.get(n) <= 150L << n, pauses::toString);
    }
  }

  @Test
  void theCapHoldsForTheStretchedPause() throws Exception {
    List<Long> pauses = pauses(ManualClock.millis(400));
    assertTrue(pauses.get(1) <= 300, pauses::toString);
    assertTrue(pauses.subList(2, 6).stream().allMatch(n -> n >= 266 && n <= 400), pauses::toString);
  }

  @Test
  void pausesAtTheCapAreStillSpread() {
    var policy = new Retry.Policy(100, 100, 300, error -> true);
    for (int attempt : List.of(3, 99)) {
      var pauses =
          IntStream.range(0, 10_000).mapToLong(n -> policy.pauseAfter(attempt)).summaryStatistics();
      assertEquals(List.of(200L, 299L), List.of(pauses.getMin(), pauses.getMax()));
    }
  }
}
