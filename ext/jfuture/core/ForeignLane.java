package jfuture.core;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;

/** An executor that the gem did not make. Its {@code execute} counts as the user's code. */
class ForeignLane extends Lane {
  private final Executor executor;

  ForeignLane(Engine engine, String name, Executor executor) {
    super(engine, name);
    this.executor = executor;
  }

  public final Executor executor() {
    return executor;
  }

  @Override
  void reserve() {}

  @Override
  void release(boolean ran) {}

  @Override
  void enqueue(Task<?, ?> task, @Nullable Cascade cascade) {
    if (cascade != null && engine.timers().isCurrentThread()) {
      engine.timers().relayDispatch(task);
      return;
    }
    if (cascade != null && cascade.hasRoomFor(executor) && maySkipQueue()) {
      cascade.keepAsSuccessor(task);
      return;
    }
    // The executor may run the task right here. The task then knows that the thread is borrowed,
    // and leaves its listeners to the cascade, which keeps a chain's stack constant.
    Strand strand = engine.strand();
    Cascade outer = strand.beginForeignCall(cascade);
    try {
      executor.execute(task);
    } finally {
      strand.endForeignCall(outer);
    }
  }

  /** Only the JDK's own class: a subclass or a wrapper may need to see every task. */
  @Override
  final @Nullable Executor poolToStayOn(Strand strand) {
    return executor.getClass() == ThreadPoolExecutor.class && !strand.isBorrowed()
        ? executor
        : null;
  }

  /**
   * Whether a callback that skips the queue overtakes nothing. Another handler may have passed the
   * last task to a thread that is not the pool's.
   */
  private boolean maySkipQueue() {
    return executor instanceof ThreadPoolExecutor pool
        && pool.getQueue().isEmpty()
        && !pool.isShutdown()
        && pool.getRejectedExecutionHandler().getClass() == ThreadPoolExecutor.AbortPolicy.class;
  }

  @Override
  public int width() {
    return executor instanceof ThreadPoolExecutor pool
            && pool.getMaximumPoolSize() < Integer.MAX_VALUE
        ? pool.getMaximumPoolSize()
        : PoolSettings.DEFAULT_SIZE;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  final boolean isServedBy(Strand strand) {
    Task<?, ?> outermost = strand.root().outermost();
    return outermost != null
        && outermost.lane instanceof ForeignLane lane
        && lane.executor == executor;
  }

  /** Its other threads are unknown, so one that asks stands for them all. */
  @Override
  final List<Task<?, ?>> occupants(Strand asking) {
    Task<?, ?> outermost = asking.root().outermost();
    return outermost != null && isServedBy(asking) ? List.of(outermost) : List.of();
  }

  /** Its load is unknown, so only time can tell. */
  @Override
  final boolean isStarved(boolean overdue) {
    return overdue;
  }
}
