package jfuture.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** The places of one waiting worker: it gives them up, asks for loans, and takes them back. */
final class Lender {
  /** The lanes in which it has a place. */
  final List<Places> held;

  final Needs needs;

  private final Cell<?> goal;
  private final Strand root;
  private final Lending lending;
  private final Host.Parking parking;
  private final List<Places> lendable;

  /** One for each lane, so spares never outnumber the waits that they serve. Spares read it too. */
  private final Map<Places, Loan> loans = new ConcurrentHashMap<>(2);

  private final AtomicBoolean refused = new AtomicBoolean();
  private boolean lent;
  private @Nullable Throwable interrupt;

  Lender(Cell<?> goal, Strand strand, Host.Parking parking) {
    this.goal = goal;
    this.root = strand.root();
    this.lending = goal.engine.lending();
    this.parking = parking;
    this.lendable = root.places;
    this.held = new ArrayList<>(lendable);
    held.sort(Places.YOUNGEST_FIRST);
    if (root.servesForeignExecutor()) {
      held.add(lending.foreign);
    }
    this.needs = new Needs(goal, this::looksAfterItself);
  }

  /**
   * A block that runs on this waiter's loan, and has all its places to lend, needs no watching.
   * That keeps a chain of spares linear.
   */
  private boolean looksAfterItself(Task<?, ?> task) {
    return task.isRunning()
        && loans.values().stream().anyMatch(loan -> loan.isRunning(task))
        && task.lane.andBeneath().map(Lane::places).toList().containsAll(held);
  }

  /** Gives up the places, if it has not yet, and starts the spares that are due. */
  void lend() {
    if (!lent) {
      StackHeadroom.ensure();
      lent = true;
      root.places = new ArrayList<>(0);
      root.awaited = goal;
      lending.beginWait(held);
      lendable.forEach(Places::lend);
    }
    for (Lane queue : needs.lanes()) {
      queue.andBeneath().forEach(this::askFor);
    }
    lending.request(loans.values()).forEach(Loan::start);
  }

  private void askFor(Lane lane) {
    Places places = lane.places();
    if (places != null) {
      loans.computeIfAbsent(places, unused -> new Loan(this, lane, places));
    }
  }

  /** Waits for a place in each lane. An interrupt is put off until then, and thrown here. */
  void takeBack() throws InterruptedException {
    if (!lent) {
      return;
    }
    lent = false;
    root.awaited = null;
    lending.endWait(held, loans.values());
    for (Places places : held) {
      if (!places.equals(lending.foreign)) {
        places.takeBack(this::parkThroughInterrupts);
      }
    }
    root.places = lendable;
    Throwable thrown = interrupt;
    interrupt = null;
    if (thrown instanceof InterruptedException checked) {
      throw checked;
    }
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw (RuntimeException) thrown;
    }
  }

  private void parkThroughInterrupts() {
    try {
      parking.park(Durations.FOREVER);
    } catch (InterruptedException | RuntimeException | Error thrown) {
      interrupt = thrown;
    }
  }

  /** Whether the waiter may have to do without a spare. */
  boolean lacksSpares() {
    for (Places places : held) {
      if (places.lacksSpares) {
        return true;
      }
    }
    return !loans.isEmpty()
        && loans.values().stream().anyMatch(loan -> loan.stage == Loan.Stage.REFUSED);
  }

  void noteRefusal() {
    refused.set(true);
    needs.wake();
  }

  /** Whether a spare has been refused since the last call. */
  boolean wasJustRefused() {
    return refused.getAndSet(false);
  }

  void retryRefusedLoans() {
    loans.values().forEach(Loan::retryIfRefused);
  }
}
