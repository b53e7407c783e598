package jfuture.core;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Listener;
import jfuture.core.pool.Pool;
import jfuture.core.pool.PoolSettings;
import jfuture.core.pool.Pools;
import jfuture.core.task.Engine;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Durations;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** An engine for each test, whose pools are stopped afterwards. */
@ExtendWith(InvariantCheck.class)
public abstract class CoreFixture {
  protected final TestHost host = new TestHost();
  protected final Pools core = new Pools(host);
  protected final Engine engine = core.engine;
  protected final CountDownLatch gate = new CountDownLatch(1);
  private final List<Pool> pools = new ArrayList<>();

  @AfterEach
  void stopPools() {
    gate.countDown();
    pools.forEach(Pool::shutdownNow);
  }

  protected Lane pool(int min, int max, int queue, long keepAliveNanos) {
    Pool pool = new Pool(core, new PoolSettings("test", min, max, keepAliveNanos, queue), null);
    pools.add(pool);
    return core.registry.laneOf(pool);
  }

  protected Lane pool(int size) {
    return pool(size, size, Integer.MAX_VALUE, Durations.FOREVER);
  }

  protected <V> Task<String, V> submit(Lane lane, Callable<V> work) {
    Task<String, V> task = new Task<>(lane, (thread, input) -> work.call(), "");
    try {
      task.submit();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    return task;
  }

  /** A task that has started, and runs until the gate opens. */
  protected Task<String, String> occupy(Lane lane) throws InterruptedException {
    CountDownLatch started = new CountDownLatch(1);
    Task<String, String> task =
        submit(
            lane,
            () -> {
              started.countDown();
              gate.await();
              return "done";
            });
    started.await();
    return task;
  }

  protected <V> V await(Cell<V> cell) throws Exception {
    core.waits.until(cell, Durations.FOREVER);
    if (cell.failure() != null) {
      throw (Exception) cell.failure().read();
    }
    return cell.value();
  }

  protected static Listener listener(Runnable action) {
    return Listener.of((source, trampoline) -> action.run());
  }
}
