package jfuture.core.task;

import java.util.List;

/** What a waiter needs of a lane that has permits: a pooled, a limited or a foreign one. */
public interface Lender {
  /** What a spare thread does on a lent permit. */
  interface SpareWork {
    void serve(ThreadState thread);

    /**
     * Called exactly once, at the end. {@code served} is false if no thread could be started for
     * the work.
     */
    void end(boolean served);
  }

  Permits permits();

  /** Has another thread serve the work and then end it; or throws. */
  default void startSpare(SpareWork work) {
    throw new UnsupportedOperationException("the gem adds no thread to a foreign executor");
  }

  /**
   * The lane's own threads, if all of them are known to be running a task. Otherwise the list is
   * empty.
   */
  default List<ThreadState> busyThreads() {
    return List.of();
  }

  /**
   * Tells the lane that a reader is about to wait for one of its queued tasks, so that an idle
   * worker takes it at once.
   */
  default void hurry() {}
}
