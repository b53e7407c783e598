package jfuture.core.pool;

import java.util.concurrent.TimeUnit;
import jfuture.core.lane.WhenFull;

/** The limits of a {@link Pool}. */
public record PoolSettings(
    String name, int coreSize, int maxSize, long keepAliveNanos, int queueSize, WhenFull whenFull) {
  /**
   * This value of {@code maxSize} means that there is no limit, and that each task gets a new
   * thread.
   */
  private static final int THREAD_PER_TASK = Integer.MAX_VALUE >> 3;

  public static final String DEFAULT_NAME = "default";
  public static final int DEFAULT_SIZE = 20;
  public static final long DEFAULT_KEEP_ALIVE_NANOS = 120_000_000_000L;

  /** The pool that appears when nobody has created one. */
  static final PoolSettings IMPLICIT =
      new PoolSettings(
          DEFAULT_NAME, DEFAULT_SIZE, DEFAULT_SIZE, DEFAULT_KEEP_ALIVE_NANOS, 1_000_000);

  public PoolSettings(String name, int coreSize, int maxSize, long keepAliveNanos, int queueSize) {
    this(name, coreSize, maxSize, keepAliveNanos, queueSize, WhenFull.ABORT);
  }

  public static PoolSettings threadPerTask(String name) {
    return new PoolSettings(name, 0, THREAD_PER_TASK, 0, 0);
  }

  boolean isThreadPerTask() {
    return maxSize == THREAD_PER_TASK;
  }

  /**
   * The settings of a pool for the gem's own chores. It never refuses work, and has no thread while
   * it is idle.
   */
  static PoolSettings internal(String name, int maxSize) {
    return new PoolSettings(name, 0, maxSize, TimeUnit.SECONDS.toNanos(1), Integer.MAX_VALUE);
  }
}
