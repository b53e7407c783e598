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

  @Override
  final @Nullable Executor welcome(Strand strand) {
    if (strand.isBorrowed()) {
      return null;
    }
    if (!strand.isListed) {
      strand.isListed = true;
      strand.interrupter = engine.host().interrupter();
      synchronized (engine.foreignWorkers) {
        engine.foreignWorkers.add(strand);
      }
    }
    // Only the JDK's own class: a subclass or a wrapper may need to see every task.
    return executor.getClass() == ThreadPoolExecutor.class ? executor : null;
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
  final boolean isServedBy(Strand strand) {
    return isOwn(strand.root().outermost());
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isOwn(@Nullable Task<?, ?> outermost) {
    return outermost != null
        && outermost.lane instanceof ForeignLane lane
        && lane.executor == executor;
  }

  /** Only a ThreadPoolExecutor tells of threads that are not running one of the gem's tasks. */
  @Override
  final List<Cell<?>> blockers() {
    List<Strand> workers;
    synchronized (engine.foreignWorkers) {
      workers = engine.foreignWorkers.stream().filter(strand -> isOwn(strand.outermost())).toList();
    }
    return executor instanceof ThreadPoolExecutor pool && workers.size() < pool.getPoolSize()
        ? List.of()
        : Strand.awaitedByAll(workers);
  }

  @Override
  final Places places() {
    return engine.lending().foreign;
  }

  /** Its load is unknown, so only time can tell. */
  @Override
  final boolean isStarved() {
    return false;
  }
}
