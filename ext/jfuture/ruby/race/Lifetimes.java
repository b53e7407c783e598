package jfuture.ruby.race;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Engine;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Ordering;

/** Begins and ends the trackings of requests and tests. */
record Lifetimes(Engine engine, Detector detector, Consumer<Race> log) {
  /** Requests that have ended may wait for futures that never settle. The oldest are given up. */
  private static final int MAX_LINGERING = 16;

  /** It does nothing in a block or a test, which stay a part of what they began in. */
  void beginRequest() {
    endRequest();
    ThreadState thread = engine.thread();
    if (Strand.of(thread) == null && thread.current() == null && thread.resumer() == null) {
      begin(thread, "the request or job itself");
    }
  }

  void endRequest() {
    ThreadState thread = engine.thread();
    if (thread.strand instanceof Strand strand
        && strand.equals(strand.tracking.root)
        && strand.tracking.tests.get() == 0
        && thread.current() == null) {
      thread.strand = null;
      linger(strand.tracking);
    }
  }

  /** A test inside a request, or inside another test, is a part of that. */
  <V> V test(Supplier<V> work) {
    ThreadState thread = engine.thread().root();
    Object before = thread.strand;
    Strand outer = Strand.of(thread);
    Tracking tracking = outer != null ? outer.tracking : begin(thread, "the test itself");
    tracking.tests.incrementAndGet();
    try {
      return work.get();
    } finally {
      tracking.tests.decrementAndGet();
      if (outer == null) {
        thread.strand = before;
        forget(tracking);
        tracking.takeUnlogged().forEach(log);
      }
    }
  }

  /** A strict test has waited for its futures. Returns the races since it last did so. */
  List<Race> conclude() {
    Strand strand = Strand.of(engine.thread());
    if (strand == null) {
      return List.of();
    }
    strand.tracking.acquire(strand, Ordering.UNKNOWN);
    return strand.tracking.takeUnraised();
  }

  private Tracking begin(ThreadState thread, String label) {
    Tracking tracking = new Tracking(detector, label);
    detector.open.add(tracking);
    thread.strand = tracking.root;
    return tracking;
  }

  /** The futures that a request has left are followed to their end, but not those they make. */
  private void linger(Tracking tracking) {
    tracking.hasEnded = true;
    AtomicInteger left = new AtomicInteger(1);
    Runnable countDown =
        () -> {
          if (left.decrementAndGet() == 0) {
            forget(tracking);
          }
        };
    Listener watcher = new End(countDown);
    for (Cell<?> cell : tracking.isAwake() ? tracking.pendingCells() : List.<Cell<?>>of()) {
      left.incrementAndGet();
      if (cell.isDormant() || !cell.addListener(watcher)) {
        countDown.run();
      }
    }
    countDown.run();
    List<Tracking> ended = detector.open.stream().filter(one -> one.hasEnded).toList();
    ended.stream().limit(Math.max(0, ended.size() - MAX_LINGERING)).forEach(this::forget);
    tracking.takeUnlogged().forEach(log);
  }

  private void forget(Tracking tracking) {
    tracking.close();
    detector.open.remove(tracking);
  }

  /** Hears that a cell has settled, without counting as its consumer. */
  private static final class End extends Listener {
    private final Runnable action;

    End(Runnable action) {
      this.action = action;
    }

    @Override
    protected void onSettled(Cell<?> source, Trampoline trampoline) {
      action.run();
    }

    @Override
    protected boolean isWatcher() {
      return true;
    }
  }
}
