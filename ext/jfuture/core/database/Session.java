package jfuture.core.database;

import java.util.ArrayList;
import java.util.List;
import jfuture.core.cell.CoreError;
import jfuture.core.sql.Dialect;
import jfuture.core.sql.Effect;
import jfuture.core.sql.Reach;
import jfuture.core.sql.Settings;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** What is known of one connection's session, and the ways to change that. */
final class Session {
  /**
   * PostgreSQL's DISCARD ALL, less the prepared statements, which the library keeps track of, and
   * the name that the driver has given.
   */
  private static final String SCRUB =
      "CLOSE ALL; SET SESSION AUTHORIZATION DEFAULT; SET ROLE TO DEFAULT; DO $$ DECLARE kept text :="
          + " current_setting('application_name'); BEGIN RESET ALL; PERFORM"
          + " set_config('application_name', kept, false); END $$; UNLISTEN *; SELECT"
          + " pg_advisory_unlock_all(); DISCARD TEMP; DISCARD SEQUENCES";

  /** The statement that has made the session one that cannot be repeated. */
  record Cause(Reach reach, String culprit, String sql) {
    static final Cause NONE = new Cause(Reach.NONE, "", "");
  }

  final Dialect dialect;

  volatile Settings current = Settings.NONE;

  /** It counts only for as long as one lender has the connection. */
  volatile Cause cause = Cause.NONE;

  /** The thread that is setting the connection up, whose statements make the baseline. */
  volatile @Nullable ThreadState configurer;

  /** The thread that is sending the gem's own statements. */
  volatile @Nullable ThreadState sender;

  /** Whether an earlier lender may have changed settings in a way that is not known. */
  boolean isDoubtful;

  /** Whether the set-up was not seen in full, so that only a new session is sure to be clean. */
  boolean isBlind = true;

  /** Whether the gem's own statements were cut short, before or after the database has acted. */
  boolean isUnsure;

  private final Driver driver;
  private Settings baseline = Settings.NONE;
  private Settings forNextLender = Settings.NONE;

  Session(Driver driver, Dialect dialect) {
    this.driver = driver;
    this.dialect = dialect;
  }

  boolean isSettledAt(Settings settings) {
    return isRepeatable() && !isUnsure && current.equals(settings);
  }

  boolean isRepeatable() {
    return cause.reach() == Reach.NONE;
  }

  <V> V configure(ThreadState root, Blocking<V> setUp) throws InterruptedException {
    baseline = Settings.NONE;
    current = Settings.NONE;
    isDoubtful = false;
    isUnsure = false;
    isBlind = false;
    configurer = root;
    try {
      return setUp.run();
    } finally {
      configurer = null;
    }
  }

  void noteSetUp(Effect effect) {
    baseline = baseline.after(effect, Settings.NONE, false);
    isBlind |= effect.reach() != Reach.NONE;
  }

  void noteSettings(Effect effect, boolean inTransaction) {
    current = current.after(effect, baseline, inTransaction);
  }

  /** Notes settings that no party may take for its own, since they hide ones that are not known. */
  void noteForNextLender(Effect effect) {
    forNextLender = forNextLender.after(effect, Settings.NONE, false);
  }

  /** The lender has let go, and so what is not known no longer keeps blocks on this connection. */
  void endLease() {
    isDoubtful |= cause.reach().hidesSettings();
    cause = Cause.NONE;
    current = current.with(forNextLender);
    forNextLender = Settings.NONE;
  }

  void noteReach(Reach reach, String culprit, CharSequence sql) {
    if (reach.exceeds(cause.reach())) {
      cause = new Cause(reach, culprit, sql.subSequence(0, Math.min(sql.length(), 500)).toString());
    }
  }

  /** Returns whether that took a round trip. */
  boolean switchTo(Settings wanted, boolean inTransaction, boolean all, ThreadState root) {
    if (isUnsure && !root.equals(configurer)) {
      throw new CoreError(
          CoreError.Kind.CONTEXT,
          "The database session is not known, because an interrupt came while it was being set.");
    }
    if (wanted.equals(current) && !all) {
      return false;
    }
    Settings target = inTransaction ? wanted : wanted.allLasting();
    return send(current.stepsTo(target, baseline, all), target, inTransaction, root);
  }

  /** Undoes all that a block has done, or else has the connection discarded. */
  void restore(Settings before, boolean inTransaction, ThreadState root) {
    boolean canScrub = dialect == Dialect.POSTGRESQL && cause.reach() != Reach.STATEMENT;
    boolean restored = false;
    try {
      if (!isBlind && !isUnsure && !inTransaction && (isRepeatable() || canScrub)) {
        send(stepsBackTo(before), before, false, root);
        restored = true;
      }
    } catch (RuntimeException failed) {
      // The block's work is done, and must not fail for a connection that is discarded anyway.
      if (!driver.isRefusal(failed)) {
        throw failed;
      }
    } finally {
      cause = Cause.NONE;
      isUnsure = false;
      forNextLender = Settings.NONE;
      if (!restored) {
        current = Settings.NONE;
        driver.discard();
      }
    }
  }

  private List<String> stepsBackTo(Settings before) {
    if (isRepeatable()) {
      return current.stepsTo(before, baseline, false);
    }
    List<String> steps = new ArrayList<>(List.of(SCRUB));
    steps.addAll(Settings.NONE.stepsTo(baseline, Settings.NONE, false));
    steps.addAll(Settings.NONE.stepsTo(before, baseline, false));
    return steps;
  }

  private boolean send(
      List<String> steps, Settings target, boolean inTransaction, ThreadState root) {
    if (!steps.isEmpty()) {
      sender = root;
      try {
        driver.send(String.join("; ", steps), current, target, inTransaction);
      } catch (Throwable error) {
        isUnsure |= !driver.isRefusal(error);
        throw error;
      } finally {
        sender = null;
      }
    }
    current = target;
    return !steps.isEmpty();
  }
}
