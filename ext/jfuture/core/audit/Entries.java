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
    // Drop the entries that no longer matter, so that a test with a million futures does not keep
    // them all. Doubling the threshold keeps the average cost of an add constant.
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

  /** How many entries have ever been added, including those that have been dropped since. */
  synchronized long added(boolean withPeriodic) {
    return workAdded + (withPeriodic ? periodicAdded : 0);
  }

  /** Removes and returns the entries whose futures have failed. */
  synchronized List<Entry> takeFailed() {
    List<Entry> failed = new ArrayList<>();
    entries.removeIf(entry -> entry.cell().failure() != null && failed.add(entry));
    return failed;
  }

  /** Drops all entries, and ignores any that are added later. */
  synchronized void close() {
    closed = true;
    entries.clear();
  }
}
