package jfuture.core.compose;

import jfuture.core.cell.Trampoline;
import jfuture.core.task.BatchSlot;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;

/** One item of a map or a stream. It gives its reserved slot back when it settles. */
class BatchItem<I, V> extends Task<I, V> {
  private final BatchSlot slot;

  BatchItem(Lane lane, Body<I, V> body, I input, BatchSlot slot) {
    super(lane, body, input);
    this.slot = slot;
  }

  @Override
  protected final void afterSettled(Trampoline trampoline) {
    slot.end();
    super.afterSettled(trampoline);
  }
}
