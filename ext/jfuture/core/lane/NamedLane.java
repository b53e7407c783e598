package jfuture.core.lane;

import java.util.concurrent.Executor;
import jfuture.core.task.Lane;

/** A lane that can have a name, and so be measured and shut down by that name. */
public interface NamedLane {
  /** A snapshot, whose parts are read one after another. */
  record Stats(
      long poolSize,
      long largestPoolSize,
      long active,
      long queued,
      long completed,
      long rejected) {}

  /** The object that users see. */
  Executor executor();

  Stats stats();

  /** The most blocks that it runs at once; 0 if that is not known. */
  int maxSize();

  /** What bounds it, by the names of the options that users set. */
  String limits();

  /** Its limits and counts, on one line. */
  default String summary() {
    Stats now = stats();
    String counts =
        "pool_size: %s, active: %s, queued: %s, completed: %s, rejected: %s"
            .formatted(now.poolSize(), now.active(), now.queued(), now.completed(), now.rejected());
    return "(" + limits() + ") " + counts + (admission().closing.isDone() ? ", shut down" : "");
  }

  Admission admission();

  default Lane lane() {
    return admission().lane;
  }

  boolean isIdle();

  /** Cancels what is left, and refuses everything from now on. */
  void stop();

  /** The lane has lost its name: it keeps working, but should hold no idle thread. */
  default void retire() {}
}
