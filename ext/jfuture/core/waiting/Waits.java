package jfuture.core.waiting;

import java.util.concurrent.TimeoutException;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Revocable;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Engine;
import jfuture.core.util.Durations;

/** The way to block until a cell has settled, on whichever thread or coroutine calls. */
public final class Waits {
  final Engine engine;
  final SpareScheduler scheduler = new SpareScheduler();
  volatile long runOverheadNanos;

  public Waits(Engine engine) {
    this.engine = engine;
  }

  /**
   * Tells how long the host's hooks add to even the quickest task. A reader {@link Spin spins} for
   * that much longer before it parks.
   */
  public void expectRunOverhead(long nanos) {
    runOverheadNanos = nanos;
  }

  /**
   * Waits for the cell, and returns false if the time ran out. Throws if the wait could never end,
   * or if the waiting task is cancelled.
   */
  public boolean settles(Cell<?> cell, long timeoutNanos) throws InterruptedException {
    boolean settled = false;
    try {
      settled = block(cell, timeoutNanos, false);
      return settled;
    } finally {
      if (!settled && cell instanceof Revocable) {
        Trampoline.run(trampoline -> Revocable.giveUp(cell, trampoline));
      }
    }
  }

  /** As {@link #settles}, but throws when the time is up. Returns the cell. */
  public <V> Cell<V> until(Cell<V> cell, long timeoutNanos)
      throws TimeoutException, InterruptedException {
    if (!settles(cell, timeoutNanos)) {
      throw cell.timeoutAfter(timeoutNanos);
    }
    return cell;
  }

  /** A wait that the waiting task's own cancellation does not end. */
  public void asCleanUp(Cell<?> cell) throws InterruptedException {
    block(cell, Durations.FOREVER, true);
  }

  private boolean block(Cell<?> cell, long timeoutNanos, boolean cleaningUp)
      throws InterruptedException {
    Wait wait = new Wait(this, cell, cleaningUp);
    Engine.Steward steward = engine.steward;
    return steward == null
        ? attend(wait, cell, timeoutNanos)
        : steward.whileAway(cell, () -> attend(wait, cell, timeoutNanos));
  }

  private boolean attend(Wait wait, Cell<?> cell, long timeoutNanos) throws InterruptedException {
    Engine.Onlooker onlooker = engine.onlooker;
    return onlooker == null
        ? wait.block(timeoutNanos)
        : onlooker.attend(cell, () -> wait.block(timeoutNanos));
  }
}
