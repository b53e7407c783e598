package jfuture.core.database;

import java.util.ArrayList;
import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** The re-entrant lock on a shared connection, which admits only the parties of the top level. */
final class Turn {
  enum Way {
    ORDINARY,
    /** A cancellation does not end the wait, and an evicted party gets the turn too. */
    CLEANING_UP,
    /** The same, and it also ignores the levels. */
    SEIZING
  }

  private final Loan loan;
  private final Driver driver;

  // All written under the loan's monitor.
  private volatile @Nullable ThreadState holder;
  private int depth;
  private @Nullable ThreadState lastHolder;

  Turn(Loan loan, Driver driver) {
    this.loan = loan;
    this.driver = driver;
  }

  boolean isHeld() {
    return holder != null;
  }

  boolean isHeldBy(ThreadState root) {
    return root.equals(holder);
  }

  <V> V during(Party party, ThreadState root, Way way, Blocking<V> work)
      throws InterruptedException {
    boolean isNews = acquire(party, root, way);
    try {
      if (isNews) {
        driver.welcome();
      }
      return work.run();
    } finally {
      give(root);
    }
  }

  /** Keeps the turn, which the caller has, until the level is closed. */
  void keepFor(Level level) {
    synchronized (loan) {
      depth++;
      level.keepsTurn = true;
    }
  }

  void giveIfKept(Level level, ThreadState root) {
    if (level.keepsTurn) {
      level.keepsTurn = false;
      give(root);
    }
  }

  /** Does nothing if the thread has lost the turn to an interrupt in {@link #without}. */
  private void give(ThreadState root) {
    synchronized (loan) {
      if (!isHeldBy(root) || --depth > 0) {
        return;
      }
      holder = null;
    }
    loan.wake();
  }

  /** Lets others have the turn while the work runs. */
  <V> V without(Party party, ThreadState root, Blocking<V> work) throws InterruptedException {
    if (!isHeldBy(root)) {
      return work.run();
    }
    int held;
    synchronized (loan) {
      held = depth;
      depth = 1;
    }
    give(root);
    try {
      return work.run();
    } finally {
      boolean isNews = acquire(party, root, Way.CLEANING_UP);
      synchronized (loan) {
        depth = held;
      }
      if (isNews) {
        driver.welcome();
      }
    }
  }

  /** The connection has a new lender, whose state the library has put in place. */
  void reset(@Nullable ThreadState lender) {
    synchronized (loan) {
      lastHolder = lastHolder == null || lender == null ? lender : lastHolder;
    }
  }

  /** Tells the parties that are shut out of a level that they wait for this future too. */
  void announce(Seat seat) {
    loan.pausesThat(pause -> pause.shutOut != null && isShutOut(pause.shutOut))
        .forEach(pause -> pause.announce(seat.future));
  }

  /** Returns whether the turn has come from another thread. */
  private boolean acquire(Party party, ThreadState root, Way way) throws InterruptedException {
    while (true) {
      synchronized (loan) {
        if (way == Way.ORDINARY) {
          refuseIfHopeless(party, root);
        }
        if (isFreeFor(party, root, way)) {
          boolean isNews = lastHolder != null && !root.equals(lastHolder);
          depth = isHeldBy(root) ? depth + 1 : 1;
          holder = root;
          lastHolder = root;
          return isNews;
        }
      }
      Level top = loan.top();
      Pause pause =
          new Pause(
              loan.databases.engine,
              () ->
                  isFreeFor(party, root, way) || !top.equals(loan.top()) || isHopeless(party, way),
              () -> way == Way.SEIZING ? List.of() : obstacles(party, top));
      pause.shutOut = way == Way.SEIZING ? null : party;
      pause.awaitsThread = way != Way.SEIZING && top.opener == null && isShutOut(party);
      loan.pause(pause, way != Way.ORDINARY);
    }
  }

  private boolean isFreeFor(Party party, ThreadState root, Way way) {
    return isHeldBy(root)
        || (holder == null && (way == Way.SEIZING || party.isEvicted() || !isShutOut(party)));
  }

  private boolean isShutOut(Party party) {
    return !party.level().equals(loan.top());
  }

  private boolean isHopeless(Party party, Way way) {
    return way == Way.ORDINARY
        && (party.isEvicted()
            || (party.seat != null && party.seat.isAwaitedFromAbove && isShutOut(party)));
  }

  private void refuseIfHopeless(Party party, ThreadState root) {
    if (party.isEvicted()) {
      throw new CoreError(CoreError.Kind.CANCELLED, Roster.ENDED);
    }
    if (!isHeldBy(root) && isHopeless(party, Way.ORDINARY)) {
      throw new CoreError(
          CoreError.Kind.DEADLOCK,
          "a block that has begun its work outside a savepoint is waited for inside it");
    }
  }

  /** The work that has to end before the party is let in. */
  private List<Cell<?>> obstacles(Party party, Level top) {
    List<Cell<?>> work = new ArrayList<>();
    Party owner = top.owner;
    if (owner != null && !top.isClosed && !party.level().equals(top)) {
      loan.roster.seatsIn(top, owner).forEach(seat -> work.add(seat.future));
      if (top.opener != null) {
        work.add(top.opener);
      }
    }
    return work;
  }
}
