package jfuture.core.waiting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import jfuture.core.CoreFixture;
import jfuture.core.cell.Cell;
import jfuture.core.lane.LimitedLane;
import jfuture.core.lane.Mailbox;
import jfuture.core.lane.PacedLane;
import jfuture.core.lane.Throttle;
import jfuture.core.lane.WhenFull;
import jfuture.core.task.Lane;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts how often blocks park when each waits for one task in a queue that they share. */
class WakeUpTest extends CoreFixture {
  private static final int MOST_PARKS = 5;

  private Lane actorOn(Lane target) {
    return new Mailbox<>(target, Integer.MAX_VALUE, "");
  }

  private Lane pacedOn(Lane target) {
    return PacedLane.of(
        "paced", target, 5_000, OptionalInt.empty(), Throttle.Bound.none(core.waits));
  }

  /** The lane's first task holds it up until as many blocks wait as their pool has room for. */
  private IntSummaryStatistics parks(int blocks, Lane pool, Lane shared, Callable<Integer> work)
      throws Exception {
    CountDownLatch queued = new CountDownLatch(Math.min(blocks, pool.width() - 1));
    submit(shared, () -> queued.await(1, TimeUnit.MINUTES));
    List<Cell<Integer>> counts = new ArrayList<>();
    for (int n = 0; n < blocks; n++) {
      counts.add(
          submit(
              pool,
              () -> {
                Cell<Integer> task = submit(shared, work);
                queued.countDown();
                int before = host.parks.get();
                assertEquals(1, await(task));
                return host.parks.get() - before;
              }));
    }
    IntSummaryStatistics parks = new IntSummaryStatistics();
    for (Cell<Integer> count : counts) {
      parks.accept(await(count));
    }
    return parks;
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 1_000})
  void eachCallerOfAnActorParksAFewTimesAtMost(int blocks) throws Exception {
    var parks = parks(blocks, pool(blocks + 1), actorOn(pool(2)), () -> 1);
    assertTrue(parks.getSum() > 0 && parks.getMax() <= MOST_PARKS, parks::toString);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 1_000})
  void soDoesEachReaderOfAPacedTask(int blocks) throws Exception {
    var parks = parks(blocks, pool(blocks + 1), pacedOn(pool(2)), () -> 1);
    assertTrue(parks.getSum() > 0 && parks.getMax() <= MOST_PARKS, parks::toString);
  }

  @Test
  void theCallersSleepThroughTheWaitsOfEarlierCalls() throws Exception {
    Lane other = pool(2);
    var parks = parks(300, pool(301), actorOn(pool(2)), () -> await(submit(other, () -> 1)));
    assertTrue(parks.getMax() <= MOST_PARKS, parks::toString);
  }

  /** One of the waiters has to start each spare, so here it is the mean that is bounded. */
  @Test
  void aFullPoolThatIsBeneathTheLaneTooWakesOneWaiterAtATime() throws Exception {
    Lane pool = pool(100);
    for (Lane shared : List.of(actorOn(pool), pacedOn(pool))) {
      var parks = parks(1_000, pool, shared, () -> 1);
      assertTrue(parks.getAverage() <= MOST_PARKS, parks::toString);
    }
    var parks = parks(1_000, pool, actorOn(pool(2)), () -> await(submit(pool, () -> 1)));
    assertTrue(parks.getAverage() <= MOST_PARKS, parks::toString);
  }

  @Test
  void aCreatorThatWaitsForRoomIsWokenOnlyForItsOwnSlot() throws Exception {
    Lane full =
        new LimitedLane("full", pool(2), 1, new Throttle.Bound(0, WhenFull.BLOCK, core.waits));
    occupy(full);
    Lane creators = pool(200);
    CountDownLatch arrived = new CountDownLatch(200);
    List<Cell<Integer>> counts = new ArrayList<>();
    for (int n = 0; n < 200; n++) {
      counts.add(
          submit(
              creators,
              () -> {
                arrived.countDown();
                int before = host.parks.get();
                submit(full, () -> 1);
                return host.parks.get() - before;
              }));
    }
    arrived.await();
    gate.countDown();
    for (Cell<Integer> count : counts) {
      assertTrue(await(count) <= MOST_PARKS);
    }
  }
}
