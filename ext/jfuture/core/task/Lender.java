package jfuture.core.task;

import java.util.List;

/** What a waiter needs of a lane that has permits: a pooled, a limited or a foreign one. */
public interface Lender {
  /** What a spare thread does on a lent permit. */
  interface SpareWork {
    void serve(ThreadState thread);

    /** Called once, also if it has not been served because no thread would start. */
    void end(boolean served);
  }

  Permits permits();

  /** Has another thread serve the work and then end it; or throws. */
  default void startSpare(SpareWork work) {
    throw new UnsupportedOperationException("the gem adds no thread to a foreign executor");
  }

  /** Its own threads, if each is known to be running a task; else none. */
  default List<ThreadState> busyThreads() {
    return List.of();
  }

  /** A reader is about to wait for a task that is queued here. */
  default void hurry() {}
}
