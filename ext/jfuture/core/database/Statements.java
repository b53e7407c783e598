package jfuture.core.database;

import jfuture.core.compose.CommitGuard;
import jfuture.core.sql.Dialect;
import jfuture.core.sql.Effect;
import jfuture.core.sql.Reach;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** What happens around each statement on one connection. */
public final class Statements {
  /** Who has written a statement. */
  public enum Origin {
    APPLICATION,
    /** The library, to look at the schema or to change a setting. */
    CATALOG,
    /** The library, for a step that it also reports to {@link Transactions}. */
    TRANSACTION
  }

  private final Link link;
  private final Loan loan;
  private final Session session;

  Statements(Link link) {
    this.link = link;
    this.loan = link.loan;
    this.session = link.session;
  }

  public <V> V run(CharSequence sql, Origin origin, Effect.Binds binds, Blocking<V> send)
      throws InterruptedException {
    if (origin == Origin.TRANSACTION && link.isPlain()) {
      return send.run();
    }
    ThreadState thread = link.thread();
    ThreadState root = thread.root();
    boolean isSetUp = root.equals(session.configurer);
    Blocking<V> stalled =
        root.permits.isEmpty() ? send : () -> loan.databases.relief.whileStalled(loan, send);
    if (origin == Origin.TRANSACTION || (root.equals(session.sender) && !isSetUp)) {
      return link.visits.isPending() ? link.inSession(stalled) : link.inTurn(stalled);
    }
    Effect whole = Effect.of(sql, session.dialect, binds);
    Effect effect = origin == Origin.CATALOG ? whole.settingsAlone() : whole;
    if (isSetUp) {
      V result = send.run();
      session.noteSetUp(effect);
      return result;
    }
    return runInSession(sql, effect, thread, stalled);
  }

  private <V> V runInSession(CharSequence sql, Effect effect, ThreadState thread, Blocking<V> send)
      throws InterruptedException {
    ThreadState root = thread.root();
    Party party = link.party(root);
    // Such a setting may replace a value that is not known, so others could not get theirs back.
    boolean isFinal =
        effect.changesSettings() && loan.isLent && session.cause.reach().hidesSettings();
    if (isFinal || effect.reach() != Reach.NONE) {
      holdForChange(party, thread, isFinal || effect.reach().hidesSettings());
    } else if (effect.changesSchema() && loan.isLent) {
      link.aheadOfAll(party, root, false, () -> {});
    }
    return link.inTurn(
        () -> {
          link.sync(party, root);
          CommitGuard guard = admit(effect, party, thread);
          try {
            return noting(sql, effect, party, isFinal, send);
          } finally {
            if (guard != null) {
              guard.end();
            }
          }
        });
  }

  /** Notes that the caller has the driver's own connection, and may do anything with it. */
  public void noteUnseen(String what) throws InterruptedException {
    ThreadState thread = link.thread();
    if (!thread.root().equals(session.configurer)) {
      holdForChange(link.party(thread.root()), thread, true);
      session.noteReach(Reach.FUNCTION, what, what);
      link.visits.noteAltered();
    } else {
      link.noteUnseenSetUp();
    }
  }

  private void holdForChange(Party party, ThreadState thread, boolean isUnknown)
      throws InterruptedException {
    if (party.seat != null && !party.equals(party.level().owner)) {
      link.open(party, thread, Level.Kind.HOLD, isUnknown);
    } else if (loan.isLent) {
      link.aheadOfAll(party, thread.root(), isUnknown, () -> {});
    }
    party.holds = party.seat != null;
  }

  /** Throws if the statement must not run. A write that commits by itself gets a guard. */
  private @Nullable CommitGuard admit(Effect effect, Party party, ThreadState thread) {
    link.visits.admit(effect);
    if (party.seat != null) {
      party.seat.hasUsedConnection = true;
    }
    Task<?, ?> task = effect.writes() || effect.mayWrite() ? thread.running() : null;
    if (task == null || task.equals(party.level().unit().opener)) {
      return null;
    }
    if (effect.writes() && loan.top().unit().kind != Level.Kind.TRANSACTION) {
      return CommitGuard.begin(thread);
    }
    // These are no commits, or not known to be, and must not make a deadline wait.
    if (thread.isCancelled()) {
      throw CommitGuard.refusal();
    }
    return null;
  }

  private <V> V noting(
      CharSequence sql, Effect effect, Party party, boolean isFinal, Blocking<V> send)
      throws InterruptedException {
    if (effect.reach() != Reach.NONE || isFinal) {
      session.noteReach(effect.reach(), effect.culprit(), sql);
      link.visits.noteAltered();
    }
    V result;
    try {
      result = send.run();
    } catch (Throwable error) {
      throw failed(error, effect, party, sql);
    }
    if (isFinal) {
      session.noteForNextLender(effect);
    } else if (effect.changesSettings()) {
      link.visits.noteAltered();
      session.noteSettings(effect, link.isInTransaction());
      party.settings = session.current;
    }
    return result;
  }

  /**
   * PostgreSQL refuses all statements of a transaction in which one has failed. Without futures
   * that first error would have reached the other parties' code, so they get it now.
   */
  private RuntimeException failed(Throwable error, Effect effect, Party party, CharSequence sql) {
    Level unit = loan.top().unit();
    if (!link.driver.isRefusal(error)) {
      if (effect.changesSettings()) {
        // It was interrupted, before or after the database has acted.
        session.noteReach(Reach.FUNCTION, "SET", sql);
        link.visits.noteAltered();
      }
    } else if (unit.kind == Level.Kind.TRANSACTION && session.dialect == Dialect.POSTGRESQL) {
      if (unit.refusal == null) {
        unit.refusal = error;
        unit.refused = party;
      } else if (!party.equals(unit.refused)) {
        return rethrow(unit.refusal);
      }
    }
    return rethrow(error);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> RuntimeException rethrow(Throwable error) throws T {
    throw (T) error;
  }
}
