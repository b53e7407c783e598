package jfuture.core;

/** The limits of a {@link Pool}. */
public record PoolSettings(
    String name, int coreSize, int maxSize, long keepAliveNanos, int queueSize) {
  public static final String DEFAULT_NAME = "default";
  public static final int DEFAULT_SIZE = 20;
  public static final long DEFAULT_KEEP_ALIVE_NANOS = 120_000_000_000L;

  /** The pool that appears when nobody has created one. */
  static final PoolSettings IMPLICIT =
      new PoolSettings(
          DEFAULT_NAME, DEFAULT_SIZE, DEFAULT_SIZE, DEFAULT_KEEP_ALIVE_NANOS, 1_000_000);
}
