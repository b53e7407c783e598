package jfuture.core.compose;

import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.task.Interruption;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** Keeps a block's future from being cancelled, or from timing out, while the block commits. */
public record CommitGuard(ThreadState thread, List<Cell<?>> cells) {
  /** Throws if the future has ended already. Returns null outside a block. */
  public static @Nullable CommitGuard begin(ThreadState thread) {
    Task<?, ?> task = thread.running();
    if (task == null) {
      return null;
    }
    List<Cell<?>> cells =
        task.soleConsumer() instanceof Cell<?> whole
                && (whole instanceof ParallelMap || whole instanceof Retry)
            ? List.of(whole, task)
            : List.of(task);
    if (!task.environment.heldEnds.beginCommit(cells)) {
      throw refusal();
    }
    return new CommitGuard(thread, cells);
  }

  public static CoreError refusal() {
    return new CoreError(
        CoreError.Kind.CANCELLED, "the block's future has ended, so it may commit nothing");
  }

  public void end() {
    if (cells.get(0).environment.heldEnds.endCommit(cells)) {
      Interruption.beginEarly(thread);
    }
  }
}
