package jfuture.core.waiting;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.cell.Deadlocks;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Host;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.core.util.Spin;
import jfuture.core.util.StackHeadroom;

/** One thread's blocking wait for one cell. */
final class Wait extends Listener {
  private final Thread waiter = Thread.currentThread();
  private final Waits waits;
  private final Cell<?> cell;
  private final ThreadState thread;
  private final @Nullable Task<?, ?> reader;

  /**
   * The tasks that this wait blocks: the reader, and any tasks that are suspended because they have
   * resumed its coroutine.
   */
  private final List<Task<?, ?>> blocked = new ArrayList<>(0);

  private boolean cleaningUp;

  Wait(Waits waits, Cell<?> cell, boolean cleaningUp) {
    this.waits = waits;
    this.cell = cell;
    this.cleaningUp = cleaningUp;
    this.thread = waits.engine.thread();
    this.reader = thread.running();
  }

  boolean block(long timeoutNanos) throws InterruptedException {
    if (reader != null && !cleaningUp) {
      waits.engine.heldEnds.catchUp(reader);
    }
    Trampoline.run(cell::demand);
    for (ThreadState waiting = thread; waiting != null; waiting = waiting.resumer()) {
      waiting.caller.drainTrampoline();
    }
    long spinNanos = Spin.NANOS + waits.runOverheadNanos;
    if (timeoutNanos > spinNanos && mightSettleSoon()) {
      if (cell instanceof Task<?, ?> task && task.lane instanceof Lender lender) {
        lender.hurry();
      }
      thread.spin.until(cell::isDone, spinNanos);
    }
    return cell.isDone() || waits.engine.host.attend(parking -> listen(timeoutNanos, parking));
  }

  private boolean listen(long timeoutNanos, Host.Parking parking) throws InterruptedException {
    if (!cell.addListener(this)) {
      return true;
    }
    PermitLender lender = null;
    try {
      if (timeoutNanos != Durations.FOREVER) {
        thread.root().awaitedForAWhile = cell;
        waits.engine.noteNewDependency();
        return parkFor(timeoutNanos, parking);
      }
      declareDependency();
      waits.engine.noteNewDependency();
      if (thread.root().permits.isEmpty() && thread.lanesHeldUp().isEmpty()) {
        return parkFor(timeoutNanos, parking);
      }
      // Overflow a nearly full stack now. An overflow in the middle of lending would lose the
      // permits.
      StackHeadroom.ensure();
      lender = new PermitLender(waits, cell, thread, parking);
      lendAndPark(lender, parking);
      return true;
    } finally {
      thread.root().awaitedForAWhile = null;
      cell.removeListener(this);
      if (reader != null) {
        reader.removeListener(this);
      }
      blocked.forEach(Task::clearDependency);
      // Take the permits back last. While the thread waits for a permit, deadlock detection must
      // not think that it still depends on the cell.
      if (lender != null) {
        lender.dependencies.close();
        lender.takeBack();
      }
    }
  }

  /**
   * Whether it is worth spinning before parking. It is not if the work may be queued behind this
   * very worker.
   */
  private boolean mightSettleSoon() {
    return !thread.isWorker() || (cell instanceof Task<?, ?> task && !task.lane.isStarved());
  }

  private void declareDependency() {
    boolean mayCloseCycle = false;
    for (ThreadState waiting = thread; waiting != null; waiting = waiting.resumer()) {
      Task<?, ?> task = waiting.current();
      if (task != null && task.dependency() == null) {
        blocked.add(task);
        task.setDependency(cell);
        task.announce(cell);
        // A task that nothing depends on cannot be part of a cycle.
        mayCloseCycle |= task.hasListeners() || waiting.isNested();
      }
    }
    if (mayCloseCycle) {
      blocked.forEach(Deadlocks::check);
    }
  }

  private boolean parkFor(long timeoutNanos, Host.Parking parking) throws InterruptedException {
    wakeOnCancellation();
    long start = System.nanoTime();
    while (!cell.isDone()) {
      long left = Durations.left(timeoutNanos, start);
      if (left <= 0) {
        return cell.isDone();
      }
      checkCancellation();
      parking.park(left);
    }
    return true;
  }

  private void lendAndPark(PermitLender lender, Host.Parking parking) throws InterruptedException {
    wakeOnCancellation();
    while (!cell.isDone()) {
      checkCancellation();
      lender.dependencies.clearWakeUp();
      lender.dependencies.refresh();
      lender.lend();
      if (!cell.isDone() && !isCancelled()) {
        // A park of no length still lets the host deliver its interrupts.
        parking.park(lender.dependencies.isWoken() ? 0 : Durations.FOREVER);
      }
    }
  }

  private void wakeOnCancellation() {
    if (reader != null) {
      reader.addListener(this);
    }
  }

  private boolean isCancelled() {
    return reader != null && reader.isDone() && !cleaningUp;
  }

  private void checkCancellation() {
    if (!isCancelled()) {
      return;
    }
    cleaningUp = waits.engine.host.isCleaningUp();
    if (!cleaningUp) {
      throw new CoreError(CoreError.Kind.CANCELLED, "the waiting future was cancelled");
    }
  }

  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    if (source.failure() != null && source.equals(cell)) {
      source.markConsumed();
    }
    LockSupport.unpark(waiter);
  }
}
