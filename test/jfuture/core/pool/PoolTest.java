package jfuture.core.pool;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import jfuture.core.CoreFixture;
import jfuture.core.cell.Cell;
import jfuture.core.util.Durations;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

class PoolTest extends CoreFixture {
  @Test
  void growsThenQueuesThenRefuses() throws Exception {
    PoolLane lane = (PoolLane) pool(0, 2, 1, Durations.FOREVER);
    occupy(lane);
    occupy(lane);
    Cell<Integer> queued = submit(lane, () -> 1);
    assertThrows(RejectedExecutionException.class, () -> submit(lane, () -> 2));
    gate.countDown();
    assertEquals(1, await(queued));
    assertEquals(2, lane.executor().getLargestPoolSize());
  }

  @Test
  void aCancelledTaskFreesItsSlotAndNeverRuns() throws Exception {
    PoolLane lane = (PoolLane) pool(1, 1, 1, Durations.FOREVER);
    occupy(lane);
    AtomicInteger runs = new AtomicInteger();
    for (int i = 0; i < 10_000; i++) {
      assertTrue(submit(lane, runs::incrementAndGet).cancel("test"));
    }
    assertTrue(lane.work.entries.size() < 100, "abandoned entries are swept out");
    Cell<Integer> last = submit(lane, runs::incrementAndGet);
    gate.countDown();
    assertEquals(1, await(last));
  }

  @Test
  void noTaskIsStrandedByWorkersThatTimeOut() throws Exception {
    PoolLane lane = (PoolLane) pool(0, 2, 0, 1);
    for (int i = 0; i < 3_000; i++) {
      int expected = i;
      assertEquals(expected, await(submit(lane, () -> expected)));
    }
  }

  @Test
  void everyIdleWorkerIsWokenWhenTasksNeedEachOther() throws Exception {
    PoolLane lane = (PoolLane) pool(8);
    CyclicBarrier barrier = new CyclicBarrier(8);
    for (int round = 0; round < 500; round++) {
      int sum = 0;
      for (Cell<Integer> task :
          Stream.generate(() -> submit(lane, barrier::await)).limit(8).toList()) {
        sum += await(task);
      }
      assertEquals(28, sum);
    }
  }

  @RepeatedTest(50)
  void aStopLeavesNothingPendingWhileWorkArrives() throws Exception {
    PoolLane lane = (PoolLane) pool(3);
    CountDownLatch busy = new CountDownLatch(50);
    FutureTask<List<Cell<Integer>>> creator =
        new FutureTask<>(
            () -> {
              List<Cell<Integer>> accepted = new ArrayList<>();
              try {
                while (true) {
                  accepted.add(submit(lane, () -> 1));
                  busy.countDown();
                }
              } catch (RejectedExecutionException expected) {
                return accepted;
              }
            });
    new Thread(creator).start();
    busy.await();
    lane.executor().shutdownNow();
    List<Cell<Integer>> accepted = creator.get();
    assertTrue(lane.executor().awaitTermination(30, TimeUnit.SECONDS));
    assertTrue(accepted.stream().allMatch(Cell::isDone));
    assertEquals(0, lane.slots.inUse());
  }

  @Test
  void reportsOnlyFiguresThatOnceHeld() throws Exception {
    PoolLane lane = (PoolLane) pool(1);
    FutureTask<Long> oneAtATime =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < 5_000_000; i++) {
                lane.reserve();
                lane.release(i == 0);
              }
              return lane.stats().completed();
            });
    new Thread(oneAtATime).start();
    long completed = 0;
    while (!oneAtATime.isDone()) {
      var stats = lane.stats();
      long taskCount = lane.executor().getTaskCount();
      assertEquals(0, stats.queued());
      assertTrue(stats.active() <= 1 && stats.completed() >= completed, stats::toString);
      completed = stats.completed();
      assertTrue(taskCount >= completed && taskCount <= 2, () -> taskCount + " tasks");
    }
    assertEquals(1, oneAtATime.get());
  }

  @Test
  void plainRunnablesShareTheLimitsAndCanBeRemoved() throws Exception {
    PoolLane lane = (PoolLane) pool(1, 1, 1, Durations.FOREVER);
    Pool pool = lane.executor();
    occupy(lane);
    FutureTask<Integer> removed = new FutureTask<>(() -> 1);
    pool.execute(removed);
    assertThrows(RejectedExecutionException.class, () -> pool.submit(() -> 2));
    assertFalse(pool.getQueue().offer(removed, 1, TimeUnit.MILLISECONDS));
    assertTrue(pool.remove(removed));
    Future<Integer> next = pool.submit(() -> 3);
    gate.countDown();
    assertEquals(3, next.get());
    assertFalse(removed.isDone());
  }

  @Test
  void clearingTheQueueCancelsItsFutures() throws Exception {
    PoolLane lane = (PoolLane) pool(1);
    occupy(lane);
    Cell<Integer> queued = submit(lane, () -> 1);
    lane.executor().getQueue().clear();
    assertTrue(queued.failure().isCancellation);
  }

  @Test
  void aStopInterruptsPlainRunnables() throws Exception {
    Pool pool = ((PoolLane) pool(1)).executor();
    CountDownLatch started = new CountDownLatch(1);
    Future<?> waiting =
        pool.submit(
            () -> {
              started.countDown();
              gate.await();
              return null;
            });
    started.await();
    pool.shutdownNow();
    assertInstanceOf(
        InterruptedException.class,
        assertThrows(ExecutionException.class, waiting::get).getCause());
  }
}
