package jfuture.core.lane;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Invariants;
import jfuture.core.waiting.Waits;

/**
 * The creators that wait for room in a full lane. A freed slot is handed to the one that has waited
 * longest, and only that one is woken.
 */
public final class Vacancies {
  private final Admission admission;
  private final Waits waits;
  private final BooleanSupplier isShutDown;

  /** Guarded by this. Each is settled with true once a slot has been reserved for it. */
  private final Set<Cell<Boolean>> line = new LinkedHashSet<>();

  /** A creator sets this and then looks for a slot; a worker frees one and then reads this. */
  private volatile boolean anyInLine;

  public Vacancies(Admission admission, Waits waits, BooleanSupplier isShutDown) {
    this.admission = admission;
    this.waits = waits;
    this.isShutDown = isShutDown;
  }

  /** Reserves a slot as soon as there is one; false if the time ran out first. */
  public boolean await(long timeoutNanos) throws InterruptedException {
    Cell<Boolean> ticket = new Cell<>(admission.lane.engine);
    synchronized (this) {
      line.add(ticket);
      anyInLine = true;
    }
    signal();
    try {
      waits.settles(ticket, timeoutNanos);
    } catch (Throwable interrupted) {
      if (leave(ticket)) {
        admission.lane.release(false);
      }
      throw interrupted;
    }
    boolean hasSlot = leave(ticket);
    if (!hasSlot && isShutDown.getAsBoolean()) {
      throw admission.shutDown();
    }
    return hasSlot;
  }

  /** For {@code Executor#execute}, which cannot throw the interrupt that has ended its wait. */
  public static RejectedExecutionException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new RejectedExecutionException("interrupted while waiting for room", cause);
  }

  /** Answers whether the ticket has a slot. It gets none afterwards. */
  private synchronized boolean leave(Cell<Boolean> ticket) {
    line.remove(ticket);
    anyInLine = !line.isEmpty();
    return Boolean.TRUE.equals(ticket.value());
  }

  /** Call when there may be room, or will never be any. With nobody in line it costs one read. */
  public void signal() {
    assert !Thread.holdsLock(admission.lane)
        : Invariants.broken("the line's lock comes before the lane's");
    if (anyInLine) {
      Trampoline.run(this::serve);
    }
  }

  private synchronized void serve(Trampoline trampoline) {
    boolean isOpen = !isShutDown.getAsBoolean();
    while (!line.isEmpty() && (!isOpen || admission.lane.tryReserve())) {
      Cell<Boolean> first = line.iterator().next();
      line.remove(first);
      first.settle(isOpen, trampoline);
    }
    anyInLine = !line.isEmpty();
  }
}
