package jfuture.core.pool;

import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import jfuture.core.task.Engine;
import jfuture.core.task.Lender;
import jfuture.core.task.ThreadState;

/** The threads that run a pool's work on lent permits. They are not counted in its size. */
final class SpareThreads extends ThreadPoolExecutor {
  private static final long IDLE_MILLIS = 100;

  /**
   * How many spares a pool may have beyond its own size. The limit keeps a runaway recursion from
   * using up the process's threads.
   */
  private static final int MAX_EXTRA = 1_000;

  private final Engine engine;

  SpareThreads(Engine engine, Workers workers, int poolSize) {
    super(0, 1, IDLE_MILLIS, TimeUnit.MILLISECONDS, new SynchronousQueue<>(), workers::newSpare);
    this.engine = engine;
    fitTo(poolSize);
  }

  void fitTo(int poolSize) {
    setMaximumPoolSize((int) Math.min(Integer.MAX_VALUE, (long) poolSize + MAX_EXTRA));
  }

  void serve(Lender.SpareWork work) {
    execute(
        () -> {
          ThreadState thread = engine.thread();
          try {
            work.serve(thread);
          } finally {
            thread.caller.takeUnwinding();
            work.end(true);
          }
        });
  }
}
