package jfuture.core;

import java.util.concurrent.atomic.AtomicInteger;

/** A lane with no threads, for races whose actors run the tasks themselves. */
final class ManualLane extends ForeignLane {
  /** Shared, because jcstress makes millions of states. */
  static final Pools CORE = new Pools(new TestHost());

  static final Engine ENGINE = CORE.engine;

  final AtomicInteger slotsInUse = new AtomicInteger();
  final AtomicInteger enqueued = new AtomicInteger();
  final AtomicInteger runs = new AtomicInteger();
  volatile Task<?, ?> lastEnqueued;

  ManualLane() {
    super(ENGINE, "manual", unused -> {});
  }

  /** A task that is queued here, and counts its runs. */
  Task<String, Integer> queuedTask() {
    Task<String, Integer> task = new Task<>(this, (thread, input) -> runs.incrementAndGet(), "");
    Trampoline.run(task::start);
    return task;
  }

  @Override
  void reserve() {
    slotsInUse.incrementAndGet();
  }

  @Override
  void release(boolean ran) {
    slotsInUse.decrementAndGet();
  }

  @Override
  void enqueue(Task<?, ?> task, Trampoline trampoline) {
    enqueued.incrementAndGet();
    lastEnqueued = task;
  }
}
