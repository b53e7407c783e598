package jfuture.core.database;

import java.util.Objects;
import java.util.Optional;
import jfuture.core.compose.CommitGuard;
import jfuture.core.lock.Reservations;
import jfuture.core.sql.Dialect;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/**
 * The steps of one connection's transactions and savepoints. The library calls {@link #around} or
 * {@link #begin} or both, then {@link #prepareCommit} or {@link #prepareRollback} or both, and then
 * {@link #end} before it runs its callbacks.
 */
public final class Transactions {
  private final Link link;
  private final Loan loan;
  private final Clearance clearance;

  Transactions(Link link) {
    this.link = link;
    this.loan = link.loan;
    this.clearance = new Clearance(link, loan);
  }

  /** Runs all of a transaction, and closes its level even if the library breaks off. */
  public <V> V around(Blocking<V> transaction) throws InterruptedException {
    ThreadState thread = link.thread();
    Party party = link.party(thread.root());
    Level level = link.open(party, thread, Level.Kind.TRANSACTION, false);
    level.hasBlock = true;
    try {
      return transaction.run();
    } finally {
      try {
        if (!level.isClosed && !party.isEvicted()) {
          breakOff(level, party, thread.root());
        }
      } finally {
        level.releaseGuard();
        loan.turn.giveIfKept(level, thread.root());
        Reservations reservations = level.reservations;
        if (reservations != null) {
          reservations.end();
        }
      }
    }
  }

  /** Runs the library's start of a transaction, which returns its record of that. */
  public <V> V begin(Blocking<V> start) throws InterruptedException {
    Level top = loan.top();
    if (link.isPlain() && top.hasBlock && top.token == null) {
      V token = start.run();
      top.token = token;
      return token;
    }
    ThreadState thread = link.thread();
    Party party = link.party(thread.root());
    Level level = party.level();
    if (!level.hasBlock || level.token != null || !party.equals(level.owner)) {
      level = link.open(party, thread, Level.Kind.TRANSACTION, false);
    }
    Level opened = level;
    try {
      return link.inTurn(
          () -> {
            V token = start.run();
            opened.token = token;
            if (!opened.hasBlock && link.driver.isOfTest(token)) {
              opened.kind = Level.Kind.TEST;
            }
            return token;
          });
    } finally {
      if (opened.token == null) {
        close(opened, party, false, thread.root());
      }
    }
  }

  /**
   * Waits for the transaction's blocks, and evicts those that are not waited for. Returns the error
   * that must stop the commit.
   */
  public Optional<Throwable> awaitBlocks() throws InterruptedException {
    if (link.isPrivate() && loan.top().isSound()) {
      return Optional.empty();
    }
    ThreadState root = link.thread().root();
    return settleUp(link.party(root), root, false);
  }

  /** The same, and unless there is such an error, keeps all others out until {@link #end}. */
  public Optional<Throwable> prepareCommit() throws InterruptedException {
    Level top = loan.top();
    if (isUneventful(top)) {
      top.isEnding = true;
      return Optional.empty();
    }
    ThreadState thread = link.thread();
    Party party = link.party(thread.root());
    Optional<Throwable> failure = settleUp(party, thread.root(), true);
    Level level = ownLevel(party);
    if (failure.isEmpty() && level != null && !loan.isOfJob()) {
      link.inTurn(
          () -> {
            link.syncIfBegun(party, thread.root());
            return level;
          });
      level.guard = CommitGuard.begin(thread);
    }
    return failure;
  }

  private Optional<Throwable> settleUp(Party party, ThreadState root, boolean ends)
      throws InterruptedException {
    Level level = ownLevel(party);
    if (level == null) {
      // This raises for an evicted party.
      return link.inTurn(Optional::empty);
    }
    do {
      clearance.awaitOrAbandon(level, party);
    } while (!clearance.tryVacate(level, party, root, ends));
    synchronized (loan) {
      return level.takeUnreadFailure();
    }
  }

  /**
   * Cancels the transaction's blocks and waits for them. Returns false if the caller has been
   * evicted, and its transaction has been rolled back for it.
   */
  public boolean prepareRollback() throws InterruptedException {
    ThreadState root = link.thread().root();
    Party party = link.party(root);
    Level level = ownLevel(party);
    if (level != null && !level.isEnding) {
      try {
        clearance.doom(level, party);
        loan.awaitEarlier(party, place -> place.isIn(level), true);
      } finally {
        clearance.vacate(level, party, root);
      }
    }
    // Whoever evicts a party has the turn until its levels are rolled back.
    return party.seat == null
        || loan.turn.during(party, root, Turn.Way.SEIZING, () -> !party.isEvicted());
  }

  public void end(boolean committed) {
    ThreadState opener = loan.top().thread;
    ThreadState root = link.isPlain() && opener != null ? opener : link.thread().root();
    Party party = link.isPlain() ? loan.lender : link.party(root);
    Level level = ownLevel(party);
    if (level != null && level.isEnding) {
      close(level, party, committed, root);
    }
  }

  /** Ends a transaction that has committed, and then runs the library's work on its callbacks. */
  public <V> V afterCommit(Blocking<V> callbacks) throws InterruptedException {
    end(true);
    // A savepoint only passes its callbacks on, for which it needs the connection to itself.
    Object outer = loan.top().unit().token;
    return outer != null && link.driver.takesCallbacks(outer)
        ? callbacks.run()
        : link.outOfTurn(callbacks);
  }

  /** Closes the levels of a connection whose transactions the library has forgotten. */
  void forgetAll(ThreadState root) throws InterruptedException {
    for (Level level = ownLevel(loan.lender); level != null; level = ownLevel(loan.lender)) {
      clearance.doom(level, loan.lender);
      clearance.vacate(level, loan.lender, root);
      close(level, loan.lender, false, root);
    }
  }

  /** Ends the sharing of a session as a commit would, except that no failure is raised. */
  void endLoan(ThreadState root) throws InterruptedException {
    try {
      loan.awaitEarlier(loan.lender, any -> true, false);
    } finally {
      clearance.vacate(loan.base, loan.lender, root);
      loan.base.isEnding = false;
      loan.turn.giveIfKept(loan.base, root);
    }
  }

  /** Whether it is a transaction outside any block, to which its own blocks have done nothing. */
  private boolean isUneventful(Level level) {
    return link.isPlain()
        && level.kind == Level.Kind.TRANSACTION
        && level.opener == null
        && level.isSound()
        && loan.lender.settings.equals(link.session.current);
  }

  private @Nullable Level ownLevel(Party party) {
    Level level = party.level().unit();
    return party.equals(level.owner) && !party.isEvicted() ? level : null;
  }

  /** A library throws such a connection away, which a block must not do to its creator's. */
  private void breakOff(Level level, Party party, ThreadState root) throws InterruptedException {
    clearance.doom(level, party);
    clearance.vacate(level, party, root);
    try {
      if (party.seat != null && level.token != null && !party.isEvicted()) {
        link.driver.rollBack(level.token);
      }
    } catch (RuntimeException failed) {
      level.outer().damage = failed;
    } finally {
      if (!party.isEvicted()) {
        close(level, party, false, root);
      }
    }
  }

  private void close(Level level, Party party, boolean committed, ThreadState root) {
    if (level.isClosed) {
      return;
    }
    Session session = link.session;
    if (!committed || (level.refusal != null && session.dialect == Dialect.POSTGRESQL)) {
      session.current = level.before;
    } else if (level.outer().kind == Level.Kind.BASE) {
      session.current = session.current.afterCommit();
    }
    // An orphan's settings are those of the block that has opened it.
    boolean isOpener = root.equals(level.thread);
    party.settings = isOpener && !link.visits.isPending() ? session.current : party.settings;
    Level parent = Objects.requireNonNull(level.parent).current();
    synchronized (loan) {
      loan.close(level);
      if (party.holds && !party.equals(parent.owner) && isOpener) {
        loan.open(party, new Level(Level.Kind.HOLD, parent, session.current, link.thread()));
      }
    }
    if (!level.hasBlock) {
      level.releaseGuard();
    }
    loan.turn.giveIfKept(level, root);
    if (!link.isPrivate()) {
      loan.wake();
    }
  }
}
