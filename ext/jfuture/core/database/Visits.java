package jfuture.core.database;

import jfuture.core.cell.CoreError;
import jfuture.core.sql.Effect;
import jfuture.core.sql.Reach;
import jfuture.core.sql.Settings;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/**
 * The use of one connection by blocks that do not share it. Each is its lender for a time, with its
 * creator's settings, and all that it changes is undone afterwards. Visits nest when a block runs
 * on top of another.
 */
final class Visits {
  private static final class Visit {
    private final Run run;
    private final Claims.@Nullable Claim claim;
    private final Settings before;
    private final @Nullable Visit outer;

    /** Whether the connection belongs to the code beneath the block, and stays with that. */
    private boolean isGuest;

    /** Whether the block's settings have been put in force, which its first statement does. */
    private boolean hasBegun;

    private boolean hasAltered;
    private boolean hasWritten;

    Visit(Run run, Claims.@Nullable Claim claim, Settings before, @Nullable Visit outer) {
      this.run = run;
      this.claim = claim;
      this.before = before;
      this.outer = outer;
    }
  }

  private final Loan loan;
  private final Session session;
  private final Driver driver;
  private volatile @Nullable Visit current;

  Visits(Loan loan, Session session, Driver driver) {
    this.loan = loan;
    this.session = session;
    this.driver = driver;
  }

  boolean isAny() {
    return current != null;
  }

  /** Whether a block has sent nothing yet, and so may never need its settings. */
  boolean isPending() {
    Visit visit = current;
    return visit != null && !visit.hasBegun;
  }

  /** Why the block cannot have its creator's settings here, unless it is {@code NONE}. */
  Session.Cause obstacle() {
    Visit visit = current;
    return visit == null || visit.claim == null ? Session.Cause.NONE : visit.claim.obstacle;
  }

  /** A block's first use of a connection that it has taken starts its visit. */
  void noteUse(Run run) {
    Visit visit = current;
    if ((visit == null || !visit.run.equals(run)) && driver.isTaken() && !driver.isPinned()) {
      start(run, false);
    }
  }

  void start(Run run, boolean isGuest) {
    Claims.Claim claim = run.claims.all.isEmpty() ? null : run.claims.on(driver.pool());
    Visit visit = new Visit(run, claim, loan.lender.settings, current);
    visit.isGuest = isGuest;
    current = visit;
    if (claim != null || isGuest) {
      loan.lender.settings = claim == null ? Settings.NONE : claim.settings.allLasting();
    }
  }

  /** Call this before each statement, in turn. */
  void putInForce(ThreadState root) {
    Visit visit = current;
    if (visit == null || visit.hasBegun) {
      return;
    }
    if (obstacle().reach() != Reach.NONE) {
      throw new CoreError(
          CoreError.Kind.CONTEXT,
          "A block that does not share its creator's connection cannot have that session's settings,"
              + " which `"
              + obstacle().culprit()
              + "` may have changed. Set them with SET or set_config.");
    }
    boolean all = visit.claim != null && session.isDoubtful;
    if (session.switchTo(loan.lender.settings, false, all, root)) {
      noteAltered();
    }
    visit.hasBegun = true;
    // No open transaction has been sent yet, so its rollback will not undo these settings.
    for (Level level = loan.top(); level != null; level = level.parent) {
      level.before = session.current;
    }
  }

  /** Throws if the statement would get an answer that belongs to an earlier user. */
  void admit(Effect effect) {
    Visit visit = current;
    if (visit == null) {
      return;
    }
    visit.hasWritten |= effect.writes();
    if (effect.asksForLastInsert() && visit.claim != null && !visit.hasWritten) {
      throw new CoreError(
          CoreError.Kind.CONTEXT,
          "A block has asked for the last inserted id, but has a connection of its own. Ask in the"
              + " transaction that has the insert.");
    }
  }

  /** The block keeps the connection from now on, so that it pays for its session only once. */
  void noteAltered() {
    Visit visit = current;
    if (visit != null && !visit.hasAltered) {
      visit.hasAltered = true;
      if (!visit.isGuest && driver.isTaken()) {
        driver.keep();
      }
    }
  }

  boolean isOf(Run run) {
    Visit visit = current;
    return visit != null && visit.run.equals(run);
  }

  /** Ends the innermost visit. */
  void end(boolean inTransaction, ThreadState root) {
    Visit visit = current;
    if (visit == null) {
      return;
    }
    current = null;
    try {
      if (visit.hasAltered || session.isUnsure) {
        session.restore(visit.before, inTransaction, root);
      }
    } finally {
      current = visit.outer;
      loan.lender.settings = visit.isGuest ? visit.before : session.current;
    }
  }
}
