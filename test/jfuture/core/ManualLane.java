package jfuture.core;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.cell.Trampoline;
import jfuture.core.lane.ForeignLane;
import jfuture.core.lane.ForeignThreads;
import jfuture.core.pool.Pools;
import jfuture.core.task.Engine;
import jfuture.core.task.Task;

/** A lane with no threads, for races whose actors run the tasks themselves. */
public final class ManualLane extends ForeignLane {
  /** Shared, because jcstress makes millions of states. */
  public static final Pools CORE = new Pools(new TestHost());

  public static final Engine ENGINE = CORE.engine;

  public final AtomicInteger slotsInUse = new AtomicInteger();
  public final AtomicInteger enqueued = new AtomicInteger();
  public final AtomicInteger runs = new AtomicInteger();
  public volatile Task<?, ?> lastEnqueued;

  public ManualLane() {
    super(ENGINE, "manual", unused -> {}, new ForeignThreads(work -> {}));
  }

  /** A task that is queued here, and counts its runs. */
  public Task<String, Integer> queuedTask() {
    Task<String, Integer> task = new Task<>(this, (thread, input) -> runs.incrementAndGet(), "");
    Trampoline.run(task::start);
    return task;
  }

  @Override
  public void reserve() {
    slotsInUse.incrementAndGet();
  }

  @Override
  public void release(boolean ran) {
    slotsInUse.decrementAndGet();
  }

  @Override
  public void enqueue(Task<?, ?> task, Trampoline trampoline) {
    enqueued.incrementAndGet();
    lastEnqueued = task;
  }

  /** A foreign executor that never gets a spare. */
  public static ForeignLane foreign(Engine engine, Executor executor) {
    return new ForeignLane(engine, "manual", executor, new ForeignThreads(work -> {}));
  }
}
