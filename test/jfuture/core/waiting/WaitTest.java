package jfuture.core.waiting;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import jfuture.core.CoreFixture;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.cell.Deadlocks;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.lane.InlineLane;
import jfuture.core.lane.NamedLane;
import jfuture.core.task.Lane;
import jfuture.core.task.Runner;
import jfuture.core.task.Task;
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
      Lane lane = pool(size);
      assertEquals(6765, await(submit(lane, () -> fibonacci(lane, 20))));
      assertTrue(((NamedLane) lane).stats().largestPoolSize() <= size);
    }
  }

  @RepeatedTest(200)
  void twoTasksThatCloseACycleAtOnceBothFail() {
    Lane lane = pool(2);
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
      assertEquals(CoreError.Kind.DEADLOCK, assertThrows(CoreError.class, () -> await(task)).kind);
    }
  }

  @Test
  void dependenciesThatNeverHeldAtTheSameTimeAreNoCycle() {
    Cell<?>[] needed = new Cell<?>[1];
    Cell<String> first =
        new Cell<>(engine) {
          @Override
          public void forEachDependency(Consumer<Cell<?>> visitor) {
            visitor.accept(needed[0]);
          }
        };
    needed[0] =
        new Cell<String>(engine) {
          @Override
          public void forEachDependency(Consumer<Cell<?>> visitor) {
            needed[0] = new Cell<>(engine);
            visitor.accept(first);
          }
        };
    assertDoesNotThrow(() -> Deadlocks.check(first));
    needed[0] = first;
    assertThrows(CoreError.class, () -> Deadlocks.check(first));
  }

  @Test
  void aTaskThatAnotherWorkerHasClaimedIsNeverShownAsNested() throws Exception {
    Lane lane = pool(2);
    Task<String, String> claimed = occupy(lane);
    List<Cell<?>> announced = new ArrayList<>();
    Listener watcher =
        new Listener() {
          @Override
          protected void onSettled(Cell<?> source, Trampoline trampoline) {}

          @Override
          protected void onDependency(Cell<?> dependency) {
            announced.add(dependency);
          }
        };
    Callable<Boolean> tryToClaim =
        () -> {
          engine.thread().current().addListener(watcher);
          Runner.runAsGuest(claimed, engine.thread());
          return announced.isEmpty();
        };
    assertTrue(await(submit(new InlineLane(engine), tryToClaim)));
  }

  @Test
  void aWaitThatTimesOutLeavesNoListener() {
    Cell<String> cell = new Cell<>(engine);
    assertThrows(TimeoutException.class, () -> core.waits.until(cell, 1_000));
    assertFalse(cell.hasListeners());
  }
}
