package jfuture.core.compose;

import jfuture.core.cell.Trampoline;
import jfuture.core.task.BatchSlot;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/** One item of a map or a stream. It gives its reserved slot back when it settles. */
public class BatchItem<I, V> extends Task<I, V> {
  final int index;
  private final BatchSlot slot;

  BatchItem(Lane lane, Body<I, V> body, I input, int index, BatchSlot slot) {
    super(lane, body, input);
    this.index = index;
    this.slot = slot;
  }

  /** The task's place among its batch's items, or zero if it is no item. */
  public static int numberOf(@Nullable Task<?, ?> task) {
    return task instanceof BatchItem<?, ?> item ? item.index : 0;
  }

  @Override
  protected final void afterSettled(Trampoline trampoline) {
    slot.end();
    super.afterSettled(trampoline);
  }
}
