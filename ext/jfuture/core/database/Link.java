package jfuture.core.database;

import jfuture.core.cell.CoreError;
import jfuture.core.sql.Dialect;
import jfuture.core.sql.Reach;
import jfuture.core.sql.Settings;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/**
 * Stands beside one connection, from its set-up through each time that it is taken and returned.
 */
public final class Link {
  public final Driver driver;
  public final Transactions transactions;
  public final Statements statements;

  final Loan loan;
  final Session session;
  final Visits visits;

  /** Whether its lender has made a future, whose block may have the connection in a variable. */
  private volatile boolean isExposed;

  public Link(Databases databases, Driver driver, Dialect dialect) {
    this.driver = driver;
    this.loan = new Loan(databases, driver);
    this.session = new Session(driver, dialect);
    this.visits = new Visits(loan, session, driver);
    this.transactions = new Transactions(this);
    this.statements = new Statements(this);
  }

  /** Runs the library's set-up of a new session. */
  public <V> V configure(Blocking<V> setUp) throws InterruptedException {
    ThreadState root = thread().root();
    if (root.equals(session.configurer)) {
      return setUp.run();
    }
    return inTurn(
        () -> {
          V result = session.configure(root, setUp);
          if (!visits.isAny() && !loan.isLent) {
            loan.lender.settings = Settings.NONE;
          } else if (!root.equals(session.sender)) {
            // The statement that has led to the reconnection may be about to be sent again.
            syncIfBegun(party(root), root);
          }
          return result;
        });
  }

  /** Notes that the set-up has done something which the link could not see. */
  public void noteUnseenSetUp() {
    session.isBlind = true;
  }

  /** Whether a future that its holder makes would share it. */
  public boolean isInUse() {
    return loan.isLent
        || !session.isRepeatable()
        || loan.top().unit().kind == Level.Kind.TRANSACTION;
  }

  public boolean isBorrowed() {
    return !Databases.partyIn(loan, thread().root()).equals(loan.lender);
  }

  /** Throws if the calling block may no longer use the connection. */
  public void checkSeat() {
    if (Databases.partyIn(loan, thread().root()).isEvicted()) {
      throw new CoreError(CoreError.Kind.CANCELLED, Roster.ENDED);
    }
  }

  /** Whether no block has any part in it, so that nobody has to take turns. This is cheap. */
  public boolean isPrivate() {
    return !isExposed && !loan.isLent && loan.roster.borrowers.get() == 0;
  }

  /** Whether no block uses it at all, as far as the link has seen. */
  boolean isPlain() {
    return isPrivate() && !visits.isAny();
  }

  /** Whether {@link #release} would have nothing to do. This is cheap. */
  public boolean isUntouched() {
    return isPlain() && session.isSettledAt(loan.lender.settings) && !isInTransaction();
  }

  public <V> V inTurn(Blocking<V> work) throws InterruptedException {
    if (isPrivate()) {
      return work.run();
    }
    ThreadState root = thread().root();
    Party party = Databases.partyIn(loan, root);
    if (!isShared(party)) {
      return work.run();
    }
    return loan.turn.during(
        party, root, isStranger(party, root) ? Turn.Way.SEIZING : Turn.Way.ORDINARY, work);
  }

  /** Runs the work in turn, and with the caller's own settings in force. */
  public <V> V inSession(Blocking<V> work) throws InterruptedException {
    ThreadState root = thread().root();
    Party party = party(root);
    return inTurn(
        () -> {
          sync(party, root);
          return work.run();
        });
  }

  /** Runs a user's code that the library calls from within its turn. */
  public <V> V outOfTurn(Blocking<V> work) throws InterruptedException {
    if (!loan.turn.isHeld()) {
      return work.run();
    }
    ThreadState root = thread().root();
    return loan.turn.without(Databases.partyIn(loan, root), root, work);
  }

  /**
   * Lets the running block use this connection, which belongs to the code beneath it. Returns false
   * if it must not.
   */
  public boolean beginGuestVisit() {
    Run run = Run.of(thread().root());
    if (run == null || isInUse()) {
      return false;
    }
    visits.start(run, true);
    run.hosts.add(this);
    return true;
  }

  /** Waits for the blocks that share the connection, for a library that cannot hand it over. */
  public void awaitBorrowers() throws InterruptedException {
    if (loan.isLent) {
      transactions.endLoan(thread().root());
    }
  }

  /**
   * Call this before the connection returns to its pool. If it returns false, blocks still need the
   * connection, and the driver has been told to hand it over.
   */
  public boolean release(boolean inTransaction) throws InterruptedException {
    ThreadState root = thread().root();
    if (!inTransaction) {
      transactions.forgetAll(root);
    }
    if (!loan.release()) {
      return false;
    }
    while (visits.isAny()) {
      visits.end(inTransaction, root);
    }
    // A block may have been the last to have the turn.
    if (session.isUnsure || !loan.lender.settings.equals(session.current)) {
      session.endLease();
      session.restore(loan.lender.settings, inTransaction, root);
    }
    session.endLease();
    loan.lender.settings = session.current;
    if (isExposed) {
      isExposed = false;
      loan.turn.reset(null);
    }
    return true;
  }

  void endGuestVisit(Run run, ThreadState root) throws InterruptedException {
    if (visits.isOf(run)) {
      awaitBorrowers();
      visits.end(isInTransaction(), root);
    }
  }

  ThreadState thread() {
    return loan.databases.engine.thread();
  }

  boolean isInTransaction() {
    return loan.top().unit().kind != Level.Kind.BASE;
  }

  /** Who the calling thread is here, for a use that may lead to a statement. */
  Party party(ThreadState root) {
    Party party = Databases.partyIn(loan, root);
    Run run = Run.of(root);
    if (run != null && party.equals(loan.lender)) {
      visits.noteUse(run);
    }
    return party;
  }

  boolean isShared(Party party) {
    return isExposed || loan.isLent || party.seat != null;
  }

  /** Whether it is one of the other threads that a test lets use its connection. */
  boolean isStranger(Party party, ThreadState root) {
    return party.seat == null && !root.equals(loan.lendersThread) && driver.isPinned();
  }

  /** Puts the party's settings in force. It must have the turn. */
  void sync(Party party, ThreadState root) {
    if (root.equals(session.configurer) || root.equals(session.sender)) {
      return;
    }
    if (party.seat != null && party.seat.isStale) {
      throw new CoreError(
          CoreError.Kind.CONTEXT,
          "A block cannot have the database session in which its future was made, because `"
              + session.cause.culprit()
              + "` may have changed it since. Read the future before that.");
    }
    visits.putInForce(root);
    if (session.switchTo(party.settings, isInTransaction(), false, root)) {
      visits.noteAltered();
    }
    party.settings = session.current;
  }

  /** The same, unless the block has sent nothing yet, and so may never need its settings. */
  void syncIfBegun(Party party, ThreadState root) {
    if (!visits.isPending()) {
      sync(party, root);
    }
  }

  /** Waits for all that comes before the party, and opens a level for it. */
  Level open(Party party, ThreadState thread, Level.Kind kind, boolean changesSession)
      throws InterruptedException {
    ThreadState root = thread.root();
    if (!loan.isLent && party.seat == null) {
      loan.lendersThread = root;
    }
    if (isPlain() && party.settings.equals(session.current)) {
      Level level = new Level(kind, loan.top(), session.current, thread);
      loan.open(party, level);
      return level;
    }
    Level[] opened = new Level[1];
    aheadOfAll(
        party,
        root,
        changesSession,
        () -> {
          opened[0] = new Level(kind, loan.top(), session.current, thread);
          opened[0].hasPassedOver = !party.isFirst() || loan.top().hasPassedOver;
          loan.open(party, opened[0]);
        });
    return opened[0];
  }

  /** Waits for all that comes before the party, and then acts under the loan's monitor. */
  void aheadOfAll(Party party, ThreadState root, boolean changesSession, Runnable action)
      throws InterruptedException {
    boolean waits = isShared(party) && !isStranger(party, root);
    Blocking<Boolean> attempt =
        () -> {
          syncIfBegun(party, root);
          synchronized (loan) {
            boolean isClear = !waits || loan.roster.tryPassOver(party, changesSession);
            if (isClear) {
              action.run();
            }
            return isClear;
          }
        };
    do {
      if (waits) {
        loan.awaitEarlier(party, any -> true, false);
      }
    } while (!inTurn(attempt));
  }

  /** What a future that the calling thread makes now gets of this connection. */
  Claims.@Nullable Claim claim(ThreadState root, boolean detached) {
    Party party = party(root);
    boolean isPinned = driver.isPinned();
    boolean inTransaction = wouldJoinTransaction(party, root, isPinned);
    if (isPinned && (detached || !inTransaction)) {
      return null;
    }
    Session.Cause cause = session.cause;
    var claim =
        new Claims.Claim(
            driver.pool(),
            party.settings,
            cause.reach().hidesSettings() ? cause : visits.obstacle());
    if (party.seat == null) {
      loan.lendersThread = root;
      loan.turn.reset(root);
      isExposed = !isPinned;
    }
    if (!detached && (inTransaction || party.seat != null || cause.reach() != Reach.NONE)) {
      claim.link = this;
      claim.creator = party;
      if (!inTransaction && party.seat == null) {
        driver.explainSharing(cause.culprit(), cause.sql());
      }
    }
    return claim;
  }

  /** On a pinned connection the open transaction may be that of another thread. */
  private static boolean wouldJoinTransaction(Party party, ThreadState root, boolean isPinned) {
    Level unit = party.level().unit();
    unit = unit.isEnding ? unit.outer() : unit;
    return unit.kind == Level.Kind.TRANSACTION
        && (!isPinned || party.seat != null || root.equals(unit.thread));
  }
}
