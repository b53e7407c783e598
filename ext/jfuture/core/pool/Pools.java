package jfuture.core.pool;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import jfuture.core.lane.InlineLane;
import jfuture.core.lane.NamedLane;
import jfuture.core.task.Engine;
import jfuture.core.task.Host;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Durations;
import jfuture.core.waiting.Waits;

/** The core of one runtime, put together: its engine and waits, and all of its pools. */
public final class Pools {
  private static final long CLEAN_UP_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int MAX_RELAY_THREADS = 256;

  public final Engine engine;
  public final Waits waits;
  public final Lane inlineLane;
  public final Registry registry = new Registry(this);

  /** Every pool of this runtime, including those that have no name or have lost it. */
  final Set<Pool> all = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final List<Runnable> endActions = new CopyOnWriteArrayList<>();
  private final Pool relays;
  private final Pool reporters;

  /** It never has a worker. Its spares are those of all foreign executors. */
  private final Pool foreign;

  public Pools(Host host) {
    engine = new Engine(host, this::relay, this::report);
    waits = new Waits(engine);
    inlineLane = new InlineLane(engine);
    relays = new Pool(this, PoolSettings.internal("relay", MAX_RELAY_THREADS), null);
    reporters = new Pool(this, PoolSettings.internal("reporter", 1), null);
    foreign = new Pool(this, PoolSettings.internal("foreign", 1), null);
  }

  void startSpare(Lender.SpareWork work) {
    foreign.lane().startSpare(work);
  }

  private void relay(Runnable action) {
    relays.execute(action);
  }

  private void report(Runnable action) {
    reporters.execute(action);
  }

  /**
   * Adds an action for when the host ends. It removes something, such as a JMX bean, that would
   * otherwise outlive the host in the JVM.
   */
  public void atEnd(Runnable action) {
    endActions.add(action);
  }

  /** Reports the failures that are still unread, and lets every idle thread end. */
  public void close() {
    engine.close();
    registry.all().forEach(NamedLane::retire);
  }

  /**
   * Ends all pools when the host has ended but the JVM lives on. No block starts from now on, and
   * the running ones are killed. This waits a short while for them, because their clean-up code
   * still needs the host.
   */
  public void end() throws InterruptedException {
    engine.end();
    endActions.forEach(Runnable::run);
    List<Pool> pools = List.copyOf(all);
    engine.foreignWorkers().forEach(ThreadState::killForeignTask);
    for (Pool pool : pools) {
      pool.lane().workers.killTasks();
      pool.getQueue().clear();
      pool.shutdown();
    }
    long start = System.nanoTime();
    for (Pool pool : pools) {
      pool.awaitTermination(Durations.left(CLEAN_UP_NANOS, start), TimeUnit.NANOSECONDS);
    }
    // Cancel only after the kill. A cancellation would send a block into its clean-up code, and the
    // kill would then cut that short.
    pools.forEach(pool -> pool.stop(false));
  }
}
