package jfuture.core.pool;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import jfuture.core.CoreFixture;
import jfuture.core.cell.Cell;
import jfuture.core.compose.DeferredTask;
import jfuture.core.compose.EarlyEnd;
import jfuture.core.compose.JdkFutures;
import jfuture.core.compose.Promise;
import jfuture.core.compose.Retry;
import jfuture.core.task.Body;
import jfuture.core.task.Interruption;
import jfuture.core.task.Task;
import jfuture.core.util.Durations;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What happens when the JVM can start no thread. */
class ExhaustionTest extends CoreFixture {
  private final IOException error = new IOException();
  private PoolLane lane;

  @BeforeEach
  void runOutOfThreadsAfterOneWorker() throws Exception {
    lane = (PoolLane) pool(4);
    lane.executor().prestartCoreThread();
    host.outOfThreads = true;
  }

  private Throwable errorOf(Cell<?> cell) throws Exception {
    core.waits.until(cell, Durations.FOREVER);
    return cell.failure().peek();
  }

  private Retry<String> retrying(long backoffNanos) throws InterruptedException {
    Body<Integer, String> body =
        (thread, attempt) -> {
          if (attempt < 3) {
            throw error;
          }
          return "third";
        };
    var policy =
        new Retry.Policy(3, backoffNanos, Durations.FOREVER, IOException.class::isInstance);
    Retry<String> retry = new Retry<>(lane, body, policy, false, 0);
    retry.submit();
    return retry;
  }

  @Test
  void theFirstFailureSettlesAndIsReportedAtExit() throws Exception {
    assertSame(
        error,
        errorOf(
            submit(
                lane,
                () -> {
                  throw error;
                })));
    engine.close();
    assertEquals(List.of(error), List.copyOf(host.unhandled));
  }

  @Test
  void aPoolThatHasAWorkerQueues() throws Exception {
    occupy(lane);
    Cell<Integer> queued = submit(lane, () -> 1);
    gate.countDown();
    assertEquals(1, await(queued));
  }

  @Test
  void aPoolThatHasNoneRefusesAndKeepsNoSlot() {
    PoolLane empty = (PoolLane) pool(1);
    assertThrows(OutOfMemoryError.class, () -> submit(empty, () -> 1));
    assertTrue(empty.isIdle());
  }

  @Test
  void workThatAWorkerWaitsForFailsIfThereIsNoSpare() throws Exception {
    Cell<Throwable> outer = submit(lane, () -> errorOf(submit(lane, () -> 1)));
    assertInstanceOf(OutOfMemoryError.class, await(outer));
  }

  @Test
  void retryingWithNoPauseGoesOn() throws Exception {
    assertEquals("third", await(retrying(0)));
  }

  @Test
  void whatNeedsTheTimerFails() throws Exception {
    Task<String, Integer> delayed = DeferredTask.of(lane, (thread, input) -> 1, "", false, 1);
    delayed.submit();
    Promise<Integer> withDeadline = new Promise<>(engine);
    EarlyEnd.setDeadline(withDeadline, 1);
    Promise<Integer> timed = new Promise<>(engine);
    timed.limitAccess(1);
    Promise<Integer> consumer = new Promise<>(engine);
    consumer.follow(timed);
    Cell<Object> polled = JdkFutures.poll(engine, new FutureTask<>(() -> 1), value -> value);

    for (Cell<?> cell : List.of(retrying(1000), delayed, withDeadline, consumer, polled)) {
      assertInstanceOf(OutOfMemoryError.class, errorOf(cell));
    }
  }

  @Test
  void theTimerWorksOnceThreadsAreBack() throws Exception {
    errorOf(retrying(1000));
    host.outOfThreads = false;
    assertEquals("third", await(retrying(1000)));
  }

  @Test
  void aCancellationSettlesThoughNoInterruptCanBeSent() throws Exception {
    CountDownLatch started = new CountDownLatch(1);
    Semaphore leave = new Semaphore(0);
    Supplier<Integer> work =
        () -> {
          started.countDown();
          leave.acquireUninterruptibly();
          return 1;
        };
    Cell<Integer> task =
        submit(lane, () -> Interruption.allowDuring(engine.thread(), host.interrupter(), work));
    started.await();
    Promise<Integer> follower = new Promise<>(engine);
    follower.follow(task);
    assertTrue(task.cancel("test"));
    assertTrue(follower.failure().isCancellation);
    leave.release();
  }
}
