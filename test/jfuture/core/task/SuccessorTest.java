package jfuture.core.task;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.CoreFixture;
import jfuture.core.cell.Cell;
import jfuture.core.compose.Callback;
import jfuture.core.lane.LimitedLane;
import jfuture.core.lane.Throttle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** When a callback may run on the worker that completed its source, and when it must not. */
class SuccessorTest extends CoreFixture {
  private ThreadPoolExecutor jdkPool =
      new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());

  @AfterEach
  void stopJdkPool() {
    jdkPool.shutdownNow();
  }

  private Lane jdkLane() {
    return core.registry.laneOf(jdkPool);
  }

  private static <S, V> Cell<V> after(Cell<S> source, Lane lane, Callable<V> work) {
    Callback<S, V> callback = new Callback<>(lane, (thread, settled) -> work.call());
    callback.attachTo(source);
    return callback;
  }

  private long entriesForTwoLinks() throws Exception {
    Cell<Integer> tail = after(after(occupy(jdkLane()), jdkLane(), () -> 1), jdkLane(), () -> 2);
    gate.countDown();
    assertEquals(2, await(tail));
    jdkPool.shutdown();
    assertTrue(jdkPool.awaitTermination(30, TimeUnit.SECONDS));
    return jdkPool.getCompletedTaskCount();
  }

  @Test
  void aChainStaysOnTheWorkerOfAnIdleJdkPool() throws Exception {
    assertEquals(1, entriesForTwoLinks());
  }

  @Test
  void aSubclassSeesEveryTask() throws Exception {
    jdkPool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {};
    assertEquals(3, entriesForTwoLinks());
  }

  @Test
  void soDoesAPoolWithAnotherHandler() throws Exception {
    jdkPool.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
    assertEquals(3, entriesForTwoLinks());
  }

  @Test
  void aCallbackDoesNotOvertakeQueuedWork() throws Exception {
    for (Lane lane : List.of(jdkLane(), pool(1))) {
      AtomicInteger turns = new AtomicInteger();
      CountDownLatch go = new CountDownLatch(1);
      Cell<Boolean> source = submit(lane, () -> go.await(30, TimeUnit.SECONDS));
      Cell<Integer> callback = after(source, lane, turns::incrementAndGet);
      Cell<Integer> queued = submit(lane, turns::incrementAndGet);
      go.countDown();
      assertEquals(List.of(1, 2), List.of(await(queued), await(callback)));
    }
  }

  @Test
  void aCallbackForAnotherPoolGoesThere() throws Exception {
    Cell<Thread> first = after(occupy(jdkLane()), jdkLane(), Thread::currentThread);
    Cell<Thread> second = after(first, pool(1), Thread::currentThread);
    Cell<Thread> third = after(second, jdkLane(), Thread::currentThread);
    gate.countDown();
    assertNotEquals(await(first), await(second));
    assertEquals(await(first), await(third));
  }

  @Test
  void aPoolThatIsShutDownRefusesIt() throws Exception {
    Cell<Integer> callback = after(occupy(jdkLane()), jdkLane(), () -> 1);
    jdkPool.shutdown();
    gate.countDown();
    assertThrows(RejectedExecutionException.class, () -> await(callback));
  }

  @Test
  void anInterruptThatTheSourceLeftDoesNotReachIt() throws Exception {
    for (Lane lane :
        List.of(
            jdkLane(),
            pool(1),
            new LimitedLane("throttle", pool(1), 1, Throttle.Bound.none(core.waits)))) {
      CountDownLatch go = new CountDownLatch(1);
      Cell<Boolean> source =
          submit(
              lane,
              () -> {
                go.await();
                Thread.currentThread().interrupt();
                return true;
              });
      Cell<Boolean> callback = after(source, lane, Thread::interrupted);
      go.countDown();
      assertFalse(await(callback), lane.name);
    }
  }
}
