package jfuture.core.audit;

import java.util.ArrayList;
import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.util.Nullable;

/** What an {@link Audit} has collected, oldest first. Any thread may add to it. */
final class Entries {
  enum Role {
    /** A future, or one run of a body. Its failure counts if nothing has read it. */
    WORK,
    /** A periodic job's run. The job reads its failure only to report it, so that counts too. */
    RUN_OF_JOB,
    /** A future whose failure does not count, whichever other futures have taken it over. */
    EXCUSED
  }

  /** {@code periodic} is for a job, and for all that its runs have started. */
  record Entry(Cell<?> cell, Role role, boolean periodic) {
    /** Its failure, if that is one that nothing has handled. */
    @Nullable
    Failure neglectedFailure() {
      Failure failure = cell.failure();
      return failure != null
              && (role == Role.RUN_OF_JOB ? !failure.isCancellation : failure.isUnread())
          ? failure
          : null;
    }
  }

  // All guarded by this.
  private final List<Entry> entries = new ArrayList<>();
  private int sweepAt;
  private long workAdded;
  private long periodicAdded;
  private boolean closed;

  synchronized void add(Entry entry) {
    if (closed) {
      return;
    }
    // In constant time for each, so that a test with a million futures does not keep them all.
    if (entries.size() >= sweepAt) {
      entries.removeIf(old -> old.cell().isDone() && old.neglectedFailure() == null);
      sweepAt = 2 * entries.size();
    }
    entries.add(entry);
    if (entry.periodic()) {
      periodicAdded++;
    } else {
      workAdded++;
    }
  }

  synchronized List<Entry> all() {
    return List.copyOf(entries);
  }

  /** How many have ever been added. */
  synchronized long added(boolean withPeriodic) {
    return workAdded + (withPeriodic ? periodicAdded : 0);
  }

  /** Gives up those that have failed. */
  synchronized List<Entry> takeFailed() {
    List<Entry> failed = new ArrayList<>();
    entries.removeIf(entry -> entry.cell().failure() != null && failed.add(entry));
    return failed;
  }

  /** Lets go of all, and takes no more. */
  synchronized void close() {
    closed = true;
    entries.clear();
  }
}
