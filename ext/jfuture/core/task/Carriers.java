package jfuture.core.task;

import jfuture.core.cell.Cell;
import jfuture.core.util.Nullable;

/** What a waiter needs of a lane that runs on another: a limited, a paced or a serial one. */
public interface Carriers {
  /**
   * A carrier of the given lane that is queued on the lane beneath it, or null if there is none.
   */
  static @Nullable Task<?, ?> queuedFor(Lane lane) {
    return lane instanceof Carriers carriers ? carriers.queuedCarrier() : null;
  }

  /** The cell that each queued task depends on, and that depends on the carriers ahead of it. */
  Cell<?> head();

  @Nullable
  Task<?, ?> queuedCarrier();

  /**
   * Whether this running carrier holds up the lane, so that no queued task can start until it has
   * got further.
   */
  boolean isHeldUpBy(Task<?, ?> carrier);
}
