package jfuture.core.compose;

import java.util.concurrent.atomic.AtomicBoolean;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CellTimer;
import jfuture.core.cell.Trampoline;
import jfuture.core.lane.InlineLane;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;

/**
 * A task that starts when it is first wanted, or after a delay. If it has both, the delay counts
 * from when it is first wanted.
 */
public final class DeferredTask<I, V> extends Task<I, V> {
  private final boolean lazy;
  private final long delayNanos;
  private final AtomicBoolean demanded = new AtomicBoolean();

  DeferredTask(Lane lane, Body<I, V> body, I input, boolean lazy, long delayNanos) {
    super(lane, body, input);
    this.lazy = lazy;
    this.delayNanos = delayNanos;
  }

  /** Returns a deferred task, or a plain one if it is neither lazy nor delayed. */
  public static <I, V> Task<I, V> of(
      Lane lane, Body<I, V> body, I input, boolean lazy, long delayNanos) {
    return lazy || delayNanos > 0
        ? new DeferredTask<>(lane, body, input, lazy, delayNanos)
        : new Task<>(lane, body, input);
  }

  /**
   * The task counts as accepted from now on, so it is not refused if the queue is full when it
   * starts.
   */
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
    if (lazy) {
      environment.ordering.release(this);
    }
    // Inline mode skips the delay, because it is for tests, which should not have to wait.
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
