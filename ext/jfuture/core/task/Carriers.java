package jfuture.core.task;

import jfuture.core.cell.Cell;
import jfuture.core.util.Nullable;

/** What a waiter needs of a lane that runs on another: a limited, a paced or a serial one. */
public interface Carriers {
  /** A task, queued on the lane beneath, that would run this lane's queued tasks; or null. */
  static @Nullable Task<?, ?> queuedFor(Lane lane) {
    return lane instanceof Carriers carriers ? carriers.queuedCarrier() : null;
  }

  /** The cell that each queued task depends on, and that depends on the carriers ahead of it. */
  Cell<?> head();

  @Nullable
  Task<?, ?> queuedCarrier();

  /** Whether no queued task can start before the carrier, which is running, has got further. */
  boolean isHeldUpBy(Task<?, ?> carrier);

  /** Whether the carrier, run out of turn for the task, would run that and no other. */
  boolean carriesNext(Task<?, ?> carrier, Task<?, ?> task);
}
