package jfuture.core.cell;

import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/**
 * Reports each failure that nothing has read, exactly once: when it is garbage collected, or else
 * at exit.
 *
 * <p>An error may refer to its own future, as a NameError does through its receiver. If this class
 * held the error strongly, that future could never be collected. So it uses a finalizer, and not a
 * Cleaner, which would have to hold the error all along.
 */
public final class UnreadFailures {
  /** Reports one failure to the user. It must not throw. */
  public interface Reporter {
    void report(Throwable error, @Nullable Object origin);
  }

  private static final long FINALIZER_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Executor threads;
  private final Reporter reporter;
  private final BooleanSupplier hasEnded;
  private final Object reporting = new Object();

  // All guarded by this.
  private final Set<Notice> keptForExit = new HashSet<>(0);
  private final Set<WeakReference<Notice>> uncollected = new LinkedHashSet<>();
  private final Queue<Notice> due = new ArrayDeque<>();

  UnreadFailures(Executor threads, Reporter reporter, BooleanSupplier hasEnded) {
    this.threads = threads;
    this.reporter = reporter;
    this.hasEnded = hasEnded;
  }

  synchronized Notice track(Throwable error, @Nullable Object origin) {
    Notice notice = new Notice(new Report(error, origin));
    uncollected.add(notice.entry);
    if (!Finalization.IS_ON) {
      keptForExit.add(notice);
    }
    return notice;
  }

  void reportAll() {
    makeAllDue();
    reportDue();
  }

  private synchronized void makeAllDue() {
    long start = System.nanoTime();
    try {
      for (WeakReference<Notice> entry : List.copyOf(uncollected)) {
        Notice notice = entry.get();
        if (notice != null) {
          makeDue(notice);
        }
        // If the reference is cleared, the notice has been collected but its finalizer has not run
        // yet. Wait for that.
        while (uncollected.contains(entry) && Durations.left(FINALIZER_PATIENCE_NANOS, start) > 0) {
          TimeUnit.NANOSECONDS.timedWait(this, Durations.left(FINALIZER_PATIENCE_NANOS, start));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void makeDue(Notice notice) {
    if (forget(notice)) {
      due.add(notice);
    }
  }

  private synchronized boolean forget(Notice notice) {
    notifyAll();
    keptForExit.remove(notice);
    return uncollected.remove(notice.entry);
  }

  /**
   * Makes the reports under a lock, so that the exit waits for a report that another thread has
   * begun.
   */
  private void reportDue() {
    synchronized (reporting) {
      for (Notice notice = nextDue(); notice != null; notice = nextDue()) {
        notice.reportNow();
      }
    }
  }

  private synchronized @Nullable Notice nextDue() {
    return due.poll();
  }

  /** A JVM may run without finalizers. It is asked only when the first future has failed. */
  private static final class Finalization {
    private static final boolean IS_ON =
        !ManagementFactory.getRuntimeMXBean()
            .getInputArguments()
            .contains("--finalization=disabled");
  }

  private record Report(Throwable error, @Nullable Object origin) {}

  /**
   * The duty to report one failure. Only that {@link Failure} holds it strongly, so the two become
   * unreachable together.
   */
  final class Notice {
    private final WeakReference<Notice> entry = new WeakReference<>(this);

    /** Holds null once the failure has been read or reported. */
    private final AtomicReference<@Nullable Report> report;

    private Notice(Report report) {
      this.report = new AtomicReference<>(report);
    }

    boolean isPending() {
      return report.get() != null;
    }

    void dismiss() {
      if (isPending() && report.getAndSet(null) != null) {
        forget(this);
      }
    }

    void reportNow() {
      Report unread = report.getAndSet(null);
      if (unread != null) {
        forget(this);
        reporter.report(unread.error(), unread.origin());
      }
    }

    /** If no thread can be started, the report stays due, and is made with the next or at exit. */
    void reportSoon() {
      if (isPending() && !hasEnded.getAsBoolean()) {
        makeDue(this);
        threads.execute(UnreadFailures.this::reportDue);
      }
    }

    /** The user's handler must not hold up the JVM's only finalizer thread. */
    @Override
    @SuppressWarnings({"deprecation", "removal", "Finalize"})
    protected void finalize() {
      reportSoon();
    }
  }
}
