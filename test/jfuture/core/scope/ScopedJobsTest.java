package jfuture.core.scope;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import jfuture.core.ManualClock;
import jfuture.core.TimedFixture;
import jfuture.core.cell.Cell;
import jfuture.core.compose.Periodic;
import jfuture.core.task.Context;
import jfuture.core.task.Task;
import jfuture.core.util.Durations;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScopedJobsTest extends TimedFixture {
  /** How often the scope looks into its one long piece of work, while a block runs 100 times. */
  private int looksBesideAHeartbeat(boolean isChainedTo) throws InterruptedException {
    AtomicInteger looks = new AtomicInteger();
    Cell<Boolean> work =
        new Cell<>(engine) {
          @Override
          public void forEachDependency(Consumer<Cell<?>> visitor) {
            looks.incrementAndGet();
          }
        };
    var hourly = new Periodic.Schedule(ManualClock.millis(3_600_000), 0, Durations.FOREVER);
    var job = new Periodic<String, Boolean>(lane, (thread, input) -> true, "", hourly);
    if (isChainedTo) {
      job.markConsumed();
    }
    Scope scope = new Scope(core, false, "a test");
    Context[] inside = new Context[1];
    scope.runBlock(engine.thread(), Durations.FOREVER, () -> inside[0] = engine.context());
    inside[0].forPeriodicWork().adopt(job);
    inside[0].adopt(work);
    Thread joiner = new Thread(() -> assertDoesNotThrow(scope::join));
    joiner.start();
    while (joiner.getState() != Thread.State.TIMED_WAITING) {
      Thread.onSpinWait();
    }
    looks.set(0);
    for (int n = 0; n < 100; n++) {
      new Task<>(lane, inside[0].<Integer, Boolean>carryInto((thread, item) -> noteStart()), n)
          .submit();
    }
    work();
    int count = looks.get();
    assertEquals(List.of(100, false), List.of(starts.size(), job.isDone()));
    work.settle(true);
    joiner.join();
    assertTrue(job.isDone());
    return count;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theEndOfAnItemDoesNotWalkTheOtherWork(boolean isChainedTo) throws InterruptedException {
    assertEquals(0, looksBesideAHeartbeat(isChainedTo));
  }
}
