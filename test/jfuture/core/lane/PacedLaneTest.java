package jfuture.core.lane;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import jfuture.core.TimedFixture;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import org.junit.jupiter.api.Test;

class PacedLaneTest extends TimedFixture {
  private final List<Integer> order = new ArrayList<>();

  private PacedLane paced(double perSecond) {
    return PacedLane.of(
        "paced", lane, perSecond, OptionalInt.empty(), Throttle.Bound.none(core.waits));
  }

  private List<Task<Integer, Boolean>> submit(Lane on, int count, long runMillis)
      throws InterruptedException {
    List<Task<Integer, Boolean>> tasks = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      Body<Integer, Boolean> body =
          (thread, number) -> {
            noteStart();
            clock.advance(runMillis);
            return order.add(number);
          };
      tasks.add(new Task<>(on, body, n));
      tasks.get(n).submit();
    }
    return tasks;
  }

  @Test
  void startsAreEvenlySpacedAndInOrder() throws Exception {
    submit(paced(10), 5, 30);
    runUntil(1_000);
    assertEquals(List.of(0L, 100L, 200L, 300L, 400L), starts);
    assertEquals(List.of(0, 1, 2, 3, 4), order);
    assertEquals(0, clock.pendingCalls());
  }

  @Test
  void theRateMayBeAFraction() throws Exception {
    submit(paced(0.4), 3, 0);
    runUntil(6_000);
    assertEquals(List.of(0L, 2_500L, 5_000L), starts);
  }

  @Test
  void anIdleSpellEarnsNoBurst() throws Exception {
    PacedLane paced = paced(10);
    submit(paced, 1, 0);
    runUntil(5_030);
    submit(paced, 3, 0);
    runUntil(6_000);
    assertEquals(List.of(0L, 5_030L, 5_130L, 5_230L), starts);
  }

  @Test
  void workThatComesSoonAfterAStartWaitsOutTheRest() throws Exception {
    PacedLane paced = paced(10);
    submit(paced, 1, 0);
    runUntil(60);
    submit(paced, 1, 0);
    runUntil(500);
    assertEquals(List.of(0L, 100L), starts);
  }

  @Test
  void aJamBeneathEndsInNoBurst() throws Exception {
    submit(paced(10), 3, 0);
    clock.advance(1_000);
    runUntil(2_000);
    assertEquals(List.of(1_000L, 1_100L, 1_200L), starts);
  }

  @Test
  void withALimitBothHold() throws Exception {
    PacedLane paced =
        PacedLane.of("paced", lane, 10, OptionalInt.of(1), Throttle.Bound.none(core.waits));
    submit(paced, 2, 250);
    submit(paced, 3, 0);
    runUntil(1_000);
    assertEquals(List.of(0L, 250L, 500L, 600L, 700L), starts);
  }

  @Test
  void aCancelledTaskUsesUpNoStart() throws Exception {
    var tasks = submit(paced(10), 4, 0);
    runUntil(50);
    tasks.get(1).cancel("test");
    tasks.get(2).cancel("test");
    runUntil(500);
    assertEquals(List.of(0L, 100L), starts);
    assertEquals(List.of(0, 3), order);
  }

  @Test
  void theCallsOfAnActorAndTheBlocksOfAThrottleOnItArePacedToo() throws Exception {
    PacedLane paced = paced(10);
    submit(
        new Mailbox<>(new LimitedLane("above", paced, 5, Throttle.Bound.none(core.waits)), 10, ""),
        3,
        0);
    submit(new LimitedLane("beside", paced, 1, Throttle.Bound.none(core.waits)), 2, 0);
    runUntil(1_000);
    assertEquals(List.of(0L, 100L, 200L, 300L, 400L), starts);
  }

  @Test
  void waitingWorkIsQueuedAndKeepsOneTimer() throws Exception {
    PacedLane paced = paced(1);
    var tasks = submit(paced, 1_000, 0);
    work();
    assertEquals(new NamedLane.Stats(0, 1, 0, 999, 1, 0), paced.stats());
    assertEquals(1, clock.pendingCalls());
    assertFalse(Draining.shutDown(engine, List.of(paced), 0));
    assertTrue(tasks.stream().allMatch(Task::isDone));
    assertEquals(0, clock.pendingCalls());
  }

  @Test
  void aDrainDoesNotWaitForAStartThatNothingWants() throws Exception {
    PacedLane paced = paced(0.001);
    var tasks = submit(paced, 2, 0);
    work();
    tasks.get(1).cancel("test");
    assertTrue(Draining.shutDown(engine, List.of(paced), 0));
  }
}
