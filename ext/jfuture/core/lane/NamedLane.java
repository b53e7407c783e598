package jfuture.core.lane;

import java.util.concurrent.Executor;
import jfuture.core.task.Lane;

/** A lane that can have a name, and so be measured and shut down by that name. */
public interface NamedLane {
  /** A lane's counts. They are read one after another, so they need not fit together exactly. */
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

  /** The lane's limits as text, under the names of the options that set them. */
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

  /**
   * Called when another lane has taken this one's name. It keeps working, but should let its idle
   * threads end.
   */
  default void retire() {}
}
