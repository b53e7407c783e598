package jfuture.core.util;

import java.util.function.BooleanSupplier;

/**
 * A short busy wait before parking, which saves a wake-up when the other side is quick. Each spin
 * that was in vain doubles the number of waits that go without, so slow work pays next to nothing.
 */
public final class Spin {
  public static final long NANOS = 30_000;

  private static final int MAX_SKIPS = 256;
  private static final boolean USEFUL = Runtime.getRuntime().availableProcessors() > 1;

  private final long nanosBetweenLooks;
  private int penalty;
  private int skips;
  private volatile boolean hurried;

  public Spin(long nanosBetweenLooks) {
    this.nanosBetweenLooks = nanosBetweenLooks;
  }

  /**
   * Makes the spinning thread check its condition now, and not after its usual interval. Any thread
   * may call this.
   */
  public void hurry() {
    hurried = true;
  }

  public void until(BooleanSupplier done, long nanos) {
    if (!USEFUL || skips > 0) {
      skips = Math.max(0, skips - 1);
      return;
    }
    long start = System.nanoTime();
    long nextLook = nanosBetweenLooks;
    for (long elapsed = 0; elapsed < nanos; elapsed = System.nanoTime() - start) {
      if (elapsed >= nextLook || takeHurry()) {
        if (done.getAsBoolean()) {
          penalty /= 2;
          return;
        }
        nextLook = elapsed + nanosBetweenLooks;
      }
      Thread.onSpinWait();
    }
    penalty = Math.min(2 * penalty + 1, MAX_SKIPS);
    skips = penalty;
  }

  private boolean takeHurry() {
    boolean taken = hurried;
    if (taken) {
      hurried = false;
    }
    return taken;
  }
}
