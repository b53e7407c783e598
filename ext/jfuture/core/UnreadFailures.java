package jfuture.core;

import java.lang.ref.Cleaner;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Reports each failure that nothing read, once: when it is collected, or else at exit. */
final class UnreadFailures {
  private final Engine engine;
  private final Set<Entry> entries = new LinkedHashSet<>();
  private final Object reporting = new Object();
  private @Nullable Cleaner cleaner;

  UnreadFailures(Engine engine) {
    this.engine = engine;
  }

  synchronized Entry track(Failure failure, Throwable error) {
    if (cleaner == null) {
      cleaner =
          Cleaner.create(DaemonThreads.named("j_future-reporter", engine.host().classLoader()));
    }
    Entry entry = new Entry(error);
    entry.registration = cleaner.register(failure, entry);
    entries.add(entry);
    return entry;
  }

  void reportAll() {
    List<Entry> remaining;
    synchronized (this) {
      remaining = List.copyOf(entries);
      // The cleaner's thread ends once the cleaner is unreachable and has nothing registered.
      cleaner = null;
    }
    synchronized (reporting) {
      for (Entry entry : remaining) {
        entry.run();
        entry.dismiss();
      }
    }
  }

  private synchronized boolean remove(Entry entry) {
    return entries.remove(entry);
  }

  /** Must not refer to its {@link Failure}, which could then never be collected. */
  final class Entry implements Runnable {
    private final Throwable error;
    private volatile Cleaner.@Nullable Cleanable registration;

    private Entry(Throwable error) {
      this.error = error;
    }

    boolean isPending() {
      return registration != null;
    }

    void dismiss() {
      Cleaner.Cleanable cleanable = registration;
      if (cleanable != null) {
        registration = null;
        remove(this);
        cleanable.clean();
      }
    }

    @Override
    public void run() {
      if (!isPending()) {
        return;
      }
      // Under a lock, so that exit waits for a report that the cleaner's thread has begun.
      synchronized (reporting) {
        if (remove(this)) {
          engine.host().reportUnhandled(error);
        }
      }
    }
  }
}
