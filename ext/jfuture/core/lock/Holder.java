package jfuture.core.lock;

import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** The locks of one thread and its coroutines. Other threads see only whether it is away. */
final class Holder {
  /** Whether it runs a block, or a request that has made a future. If not, it takes no lock. */
  boolean isSharing;

  @Nullable Hold innermost;
  @Nullable Pass passes;

  // Both written under this.
  private volatile @Nullable Absence absence;
  private boolean hasLent;

  static Holder of(ThreadState root) {
    if (root.lockHolder instanceof Holder known) {
      return known;
    }
    Holder made = new Holder();
    root.lockHolder = made;
    return made;
  }

  @Nullable
  Absence absence() {
    return absence;
  }

  /** Returns the absence that it is inside of, if any, which goes to {@link #comeBack}. */
  synchronized @Nullable Absence leave(Absence next) {
    Absence outer = absence;
    absence = next;
    return outer;
  }

  /** Returns whether it has to take locks back now. */
  synchronized boolean comeBack(@Nullable Absence outer) {
    absence = outer;
    boolean mustTakeBack = hasLent && outer == null;
    hasLent &= !mustTakeBack;
    return mustTakeBack;
  }

  /** Returns false if that absence is over, or about to be. */
  synchronized boolean tryLend(Absence during) {
    boolean isAway = during.equals(absence) && (during.awaited == null || !during.awaited.isDone());
    hasLent |= isAway;
    return isAway;
  }
}
