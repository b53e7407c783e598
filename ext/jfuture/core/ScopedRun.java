package jfuture.core;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * One run of a block in a {@link Scope}, as the creator of further members. A member can fail
 * before its creator has reached the line that reads it, so that failure is held back from the
 * scope for a while. Guarded by the scope.
 */
final class ScopedRun {
  private @Nullable Set<Cell<?>> held;
  private boolean left;

  /** False if the block has left, and so will read nothing more. */
  boolean hold(Cell<?> failed) {
    if (left) {
      return false;
    }
    if (held == null) {
      held = new LinkedHashSet<>();
    }
    return held.add(failed);
  }

  /** False if {@link #leave} has given it up already. */
  boolean release(Cell<?> failed) {
    return held != null && held.remove(failed);
  }

  /** Gives up all that it holds. */
  List<Cell<?>> leave() {
    List<Cell<?>> failures = held == null ? List.of() : List.copyOf(held);
    held = null;
    left = true;
    return failures;
  }
}
