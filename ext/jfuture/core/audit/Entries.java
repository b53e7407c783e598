package jfuture.core.audit;

import java.util.ArrayList;
import java.util.List;

/** What an {@link Audit} has collected, oldest first. Any thread may add to it. */
final class Entries {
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
      entries.removeIf(old -> old.cell().isDone() && !old.isNeglected());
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
