package jfuture.core.util;

import java.math.BigDecimal;

/** Durations are nanoseconds in a {@code long}, and milliseconds in messages. */
public final class Durations {
  public static final long FOREVER = Long.MAX_VALUE;

  private Durations() {}

  /** What remains of a timeout that began at the given {@code System.nanoTime()}. */
  public static long left(long timeoutNanos, long start) {
    return timeoutNanos == FOREVER ? FOREVER : timeoutNanos - (System.nanoTime() - start);
  }

  public static String describe(long nanos) {
    return BigDecimal.valueOf(nanos, 6).stripTrailingZeros().toPlainString() + " ms";
  }
}
