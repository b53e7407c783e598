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

  /**
   * Lets a worker skip the lock when nobody waits. A creator sets this and then looks for a slot,
   * while a worker frees a slot and then reads this, so at least one of them sees the other.
   */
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

  /**
   * Turns an interrupt into a refusal, because {@code Executor#execute} cannot throw
   * InterruptedException.
   */
  public static RejectedExecutionException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new RejectedExecutionException("interrupted while waiting for room", cause);
  }

  /**
   * Takes the ticket out of the line, so that it gets no slot from now on. Returns whether it had
   * got one.
   */
  private synchronized boolean leave(Cell<Boolean> ticket) {
    line.remove(ticket);
    anyInLine = !line.isEmpty();
    return Boolean.TRUE.equals(ticket.value());
  }

  /**
   * Serves the line. Call this when a slot may have come free, or the lane has shut down. It costs
   * one read if nobody is waiting.
   */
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
