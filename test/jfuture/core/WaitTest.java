package jfuture.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

class WaitTest extends CoreFixture {
  private int fibonacci(Lane lane, int n) throws Exception {
    if (n < 2) {
      return n;
    }
    Cell<Integer> left = submit(lane, () -> fibonacci(lane, n - 1));
    Cell<Integer> right = submit(lane, () -> fibonacci(lane, n - 2));
    return await(left) + await(right);
  }

  @Test
  void nestedWaitsNeverStarveAPoolOfAnySize() throws Exception {
    for (int size = 1; size <= 4; size++) {
      PoolLane lane = pool(size);
      assertEquals(6765, await(submit(lane, () -> fibonacci(lane, 20))));
      assertTrue(lane.executor().getLargestPoolSize() <= size);
    }
  }

  @RepeatedTest(200)
  void twoTasksThatCloseACycleAtOnceBothFail() {
    PoolLane lane = pool(2);
    AtomicReferenceArray<Cell<Integer>> tasks = new AtomicReferenceArray<>(2);
    for (int i = 0; i < 2; i++) {
      int other = 1 - i;
      tasks.set(
          i,
          submit(
              lane,
              () -> {
                gate.await();
                return await(tasks.get(other));
              }));
    }
    gate.countDown();
    for (int i = 0; i < 2; i++) {
      Cell<Integer> task = tasks.get(i);
      assertEquals(
          CoreError.Kind.DEADLOCK, assertThrows(CoreError.class, () -> await(task)).kind());
    }
  }

  @Test
  void aWaitThatTimesOutLeavesNoListener() {
    Cell<String> cell = new Cell<>(engine);
    assertThrows(TimeoutException.class, () -> Wait.until(cell, engine.strand(), 1_000));
    assertFalse(cell.hasListeners());
  }
}
