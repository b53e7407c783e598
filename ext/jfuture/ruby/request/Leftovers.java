package jfuture.ruby.request;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;

/**
 * Reports the failures that one request has left unread: at its end, or as they happen after that.
 * A failure waits while the block that made its future is running. One that a callback or a
 * combinator has been given waits until all the request's futures have settled.
 *
 * <p>It holds futures weakly. The failure of one that is collected is reported in the usual way.
 */
final class Leftovers {
  private static final class Entry extends WeakReference<Cell<?>> {
    private final RequestPart maker;

    Entry(Cell<?> future, RequestPart maker) {
      super(future);
      this.maker = maker;
    }

    boolean isOfNoConcern() {
      Cell<?> future = get();
      return future == null || (future.isDone() && !isUnread(future));
    }
  }

  // All guarded by this.
  private final List<Entry> made = new ArrayList<>(0);
  private final Map<RequestPart, List<Entry>> ofRunningBlocks = new HashMap<>(0);
  private final List<Entry> consumed = new ArrayList<>(0);
  private int sweepAt = 16;
  private int pending;
  private boolean hasEnded;

  void add(Cell<?> future, RequestPart maker) {
    Entry entry = new Entry(future, maker);
    synchronized (this) {
      if (!hasEnded) {
        if (made.size() >= sweepAt) {
          made.removeIf(Entry::isOfNoConcern);
          sweepAt = 16 + 2 * made.size();
        }
        made.add(entry);
        return;
      }
      pending++;
    }
    watch(entry, Failure::reportSoon);
  }

  /** What has failed already is reported on the calling thread. */
  void end() {
    List<Entry> left;
    synchronized (this) {
      hasEnded = true;
      made.removeIf(Entry::isOfNoConcern);
      left = List.copyOf(made);
      made.clear();
      pending += left.size();
    }
    left.forEach(entry -> watch(entry, Failure::reportNow));
  }

  void blockEnded(RequestPart block) {
    List<Failure> due = new ArrayList<>(0);
    synchronized (this) {
      block.hasEnded = true;
      List<Entry> held = ofRunningBlocks.remove(block);
      if (held != null) {
        held.forEach(entry -> sort(entry, due));
      }
    }
    due.forEach(Failure::reportSoon);
  }

  private void watch(Entry entry, Consumer<Failure> reportIfSettled) {
    Cell<?> future = entry.get();
    if (future == null || !future.addListener(new Watcher(entry))) {
      settled(entry).forEach(reportIfSettled);
    }
  }

  private synchronized List<Failure> settled(Entry entry) {
    List<Failure> due = new ArrayList<>(0);
    sort(entry, due);
    if (--pending == 0) {
      consumed.forEach(one -> addFailure(one, due));
      consumed.clear();
    }
    return due;
  }

  private void sort(Entry entry, List<Failure> due) {
    Cell<?> future = entry.get();
    if (future == null || !isUnread(future)) {
      return;
    }
    if (entry.maker.isBlock() && !entry.maker.hasEnded) {
      ofRunningBlocks.computeIfAbsent(entry.maker, block -> new ArrayList<>()).add(entry);
    } else if (future.isConsumed()) {
      consumed.add(entry);
    } else {
      addFailure(entry, due);
    }
  }

  private static void addFailure(Entry entry, List<Failure> due) {
    Cell<?> future = entry.get();
    Failure failure = future == null ? null : future.failure();
    if (failure != null) {
      due.add(failure);
    }
  }

  private static boolean isUnread(Cell<?> future) {
    Failure failure = future.failure();
    return failure != null && failure.isUnread();
  }

  private final class Watcher extends Listener {
    private final Entry entry;

    Watcher(Entry entry) {
      this.entry = entry;
    }

    /** The future's other listeners come first, since a reader among them marks it as consumed. */
    @Override
    protected void onSettled(Cell<?> future, Trampoline trampoline) {
      trampoline.add(
          future, Listener.of((same, unused) -> settled(entry).forEach(Failure::reportSoon)));
    }

    @Override
    protected boolean isWatcher() {
      return true;
    }
  }
}
