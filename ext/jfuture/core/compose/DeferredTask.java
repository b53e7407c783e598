package jfuture.core.compose;

import java.util.concurrent.atomic.AtomicBoolean;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CellTimer;
import jfuture.core.cell.Trampoline;
import jfuture.core.lane.InlineLane;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;

/** A task that starts on demand, or after a delay, or both: the delay then counts from demand. */
public final class DeferredTask<I, V> extends Task<I, V> {
  private final boolean lazy;
  private final long delayNanos;
  private final AtomicBoolean demanded = new AtomicBoolean();

  DeferredTask(Lane lane, Body<I, V> body, I input, boolean lazy, long delayNanos) {
    super(lane, body, input);
    this.lazy = lazy;
    this.delayNanos = delayNanos;
  }

  /** A plain task, if nothing defers it. */
  public static <I, V> Task<I, V> of(
      Lane lane, Body<I, V> body, I input, boolean lazy, long delayNanos) {
    return lazy || delayNanos > 0
        ? new DeferredTask<>(lane, body, input, lazy, delayNanos)
        : new Task<>(lane, body, input);
  }

  /** It counts as accepted from now on, so a queue that is full later does not refuse it. */
  @Override
  public void submitFor(Cell<?> future) {
    if (!lazy) {
      Trampoline.run(this::demand);
    }
  }

  @Override
  public void demand(Trampoline trampoline) {
    if (demanded.get() || demanded.getAndSet(true)) {
      return;
    }
    // Inline work is for tests, which must not have to wait.
    if (delayNanos == 0 || lane instanceof InlineLane) {
      start(trampoline);
    } else {
      CellTimer.setOrFail(this, delayNanos, () -> Trampoline.run(this::start), trampoline);
    }
  }

  @Override
  public boolean isDormant() {
    return lazy && !demanded.get();
  }

  @Override
  protected String whyWaiting() {
    return demanded.get() ? "delayed" : "lazy";
  }
}
