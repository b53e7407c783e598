package jfuture.core.util;

/**
 * Makes a nearly full stack overflow before a task is claimed on top of other code. An overflow in
 * the bookkeeping after the claim would leave that task's future unsettled for ever.
 */
public final class StackHeadroom {
  private static final int FRAMES = 512;

  private StackHeadroom() {}

  public static void ensure() {
    ensure(FRAMES);
  }

  /** A smaller and quicker check, which ensures enough stack to hand a task to another thread. */
  public static void ensureForQueueing() {
    ensure(FRAMES / 4);
  }

  private static void ensure(int frames) {
    if (descend(frames, 1, 2, 3, 4) == 0) {
      throw new AssertionError("unreachable: the result is used only to keep the calls");
    }
  }

  // The arguments stay live across the call, which makes each frame larger.
  private static long descend(int depth, long a, long b, long c, long d) {
    return depth == 0 ? 1 : descend(depth - 1, b, c, d, a + 1) | a | b | c | d;
  }
}
