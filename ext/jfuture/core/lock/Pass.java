package jfuture.core.lock;

import java.util.function.Predicate;
import jfuture.core.util.Nullable;

/** The calls in which a block's future was made, and its creator's, and so on. */
public final class Pass {
  private final Hold call;
  private final @Nullable Pass older;

  Pass(Hold call, @Nullable Pass older) {
    this.call = call;
    this.older = older;
  }

  static boolean anyOpen(@Nullable Pass newest, Predicate<Hold> test) {
    for (Pass pass = newest; pass != null; pass = pass.older) {
      if (pass.call.hasGivenPass && test.test(pass.call)) {
        return true;
      }
    }
    return false;
  }

  /** Drops the newest passes while they have expired, so that a chain of futures stays small. */
  static @Nullable Pass trim(@Nullable Pass newest) {
    Pass pass = newest;
    while (pass != null && !pass.call.hasGivenPass) {
      pass = pass.older;
    }
    return pass;
  }
}
