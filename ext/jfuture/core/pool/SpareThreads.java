package jfuture.core.pool;

import java.util.concurrent.RejectedExecutionException;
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
   * A pool needs one spare for each block that waits for queued work, which is at most 8,191 in a
   * binary fan-out of 13 levels. The bound keeps a runaway recursion from using up the process's
   * threads.
   */
  private static final int BOUND = 10_000;

  private final Engine engine;

  SpareThreads(Engine engine, Workers workers, String pool) {
    super(
        0,
        BOUND,
        IDLE_MILLIS,
        TimeUnit.MILLISECONDS,
        new SynchronousQueue<>(),
        workers::newSpare,
        (work, spares) -> {
          String why =
              spares.getLargestPoolSize() < BOUND
                  ? "got no spare thread"
                  : "has reached its bound of "
                      + BOUND
                      + " spare threads, as futures nest too deeply";
          throw new RejectedExecutionException("pool " + pool + " " + why);
        });
    this.engine = engine;
  }

  void serve(Lender.SpareWork work) {
    execute(
        () -> {
          ThreadState thread = engine.thread();
          try {
            work.serve(thread);
          } finally {
            thread.caller.takeUnwinding();
            work.end(null);
          }
        });
  }
}
