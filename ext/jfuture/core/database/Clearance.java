package jfuture.core.database;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;
import jfuture.core.lock.Reservations;
import jfuture.core.task.ThreadState;

/**
 * Gets the blocks out of a level that is to end: it waits for them, cancels them or evicts them.
 */
record Clearance(Link link, Loan loan) {
  /** If the wait is interrupted, the rollback that follows must not wait all over again. */
  void awaitOrAbandon(Level level, Party party) throws InterruptedException {
    boolean waited = false;
    try {
      loan.awaitEarlier(party, place -> place.isIn(level), false);
      waited = true;
    } finally {
      if (!waited) {
        List<Seat> seats = loan.roster.seatsIn(level, party);
        loan.roster.abandon(futuresOf(seats.stream().filter(Seat::isDue).toList()));
      }
    }
  }

  /** Cancels the futures that a commit would have waited for. */
  void doom(Level level, Party party) {
    if (!loan.isLent) {
      return;
    }
    // A reader may have seen a future end early, and raised, before the loan has heard of that.
    List<Cell<?>> futures = futuresOf(loan.roster.seatsIn(level, party));
    loan.roster.abandon(
        futures.stream().filter(one -> one.isDone() && one.wasEndedEarly()).toList());
    // Running blocks go on making futures until they are doomed, so those are listed in that step.
    Set<Seat> spared = new HashSet<>(loan.roster.seatsIn(level, party));
    spared.removeIf(Seat::isDue);
    List<Seat> due = new ArrayList<>();
    synchronized (loan) {
      for (Seat seat : loan.roster.seatsIn(level, party)) {
        if (seat.awaitsRuns() && (seat.holdsUpEnd() || !spared.contains(seat))) {
          due.add(seat);
          seat.stage = Seat.Stage.DOOMED;
        }
      }
    }
    cancel(futuresOf(due), "its transaction is being rolled back, or its job has failed");
  }

  private static List<Cell<?>> futuresOf(List<Seat> seats) {
    return seats.stream().<Cell<?>>map(Seat::work).toList();
  }

  /** Evicts whatever is left in the level, and keeps the turn. */
  void vacate(Level level, Party party, ThreadState root) throws InterruptedException {
    while (!tryVacate(level, party, root, true)) {
      loan.roster.giveUpRuns(level, party);
    }
  }

  /** Returns false if a run has started that must be waited for. */
  boolean tryVacate(Level level, Party party, ThreadState root, boolean ends)
      throws InterruptedException {
    if (level.isEnding) {
      return true;
    }
    if (!link.isShared(party)) {
      level.isEnding = ends;
      return true;
    }
    return loan.turn.during(
        party, root, Turn.Way.SEIZING, () -> party.isEvicted() || tryEvict(level, party, ends));
  }

  private boolean tryEvict(Level level, Party party, boolean ends) {
    List<Cell<?>> unwanted = loan.roster.tryVacate(level, party, ends);
    if (unwanted == null) {
      return false;
    }
    if (ends) {
      loan.turn.keepFor(level);
    }
    List<Level> orphans = adoptLevelsAbove(level, party);
    Level outermost = unwanted.isEmpty() ? null : level.outermost();
    Reservations reservations = outermost == null ? null : outermost.reservations;
    if (reservations != null) {
      reservations.renewGate();
    }
    cancel(unwanted, Roster.ENDED);
    for (Level orphan : orphans) {
      if (orphan.token != null) {
        link.driver.rollBack(orphan.token);
      }
      loan.close(orphan);
    }
    loan.wake();
    return true;
  }

  /** Takes over the savepoints of evicted blocks, innermost first, so as to roll them back. */
  private List<Level> adoptLevelsAbove(Level level, Party party) {
    List<Level> orphans = new ArrayList<>(0);
    synchronized (loan) {
      for (Level top = loan.top(); !top.equals(level) && top.parent != null; ) {
        Level beneath = top.parent.current();
        top.owner = party;
        top.ownersBefore = beneath;
        top.isEnding = true;
        orphans.add(top);
        top = beneath;
      }
      party.own = loan.top();
    }
    return orphans;
  }

  private static void cancel(List<Cell<?>> futures, String reason) {
    Trampoline.run(trampoline -> Cell.cancelAll(futures, reason, trampoline));
  }
}
