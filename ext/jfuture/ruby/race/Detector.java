package jfuture.ruby.race;

import java.lang.ref.SoftReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import jfuture.core.util.Nullable;
import jfuture.core.util.Ordering;
import org.jruby.Ruby;
import org.jruby.runtime.ThreadContext;

/**
 * Takes what the core says of order to the trackings that are open. Each hears of all the cells,
 * because a cell may be settled on any thread, and ignores those that it has not met.
 */
final class Detector implements Ordering {
  final WatchedFiles files;
  final Kinds kinds;
  final List<Tracking> open = new CopyOnWriteArrayList<>();
  private final Ruby runtime;

  Detector(Ruby runtime, WatchedFiles files) {
    this.runtime = runtime;
    this.files = files;
    this.kinds = new Kinds(runtime);
  }

  /** It must not ask for the current context, which would make a Ruby thread of the timers'. */
  private @Nullable Strand current() {
    SoftReference<ThreadContext> known = open.isEmpty() ? null : runtime.getThreadService().get();
    ThreadContext context = known == null ? null : known.get();
    return context == null || context.getThread() == null ? null : Strand.of(context);
  }

  private void tellAll(BiConsumer<Tracking, @Nullable Strand> news) {
    Strand strand = current();
    for (Tracking tracking : open) {
      news.accept(tracking, strand != null && strand.tracking.equals(tracking) ? strand : null);
    }
  }

  @Override
  public boolean isWatching() {
    return Probes.AWAKE.get() > 0;
  }

  @Override
  public void made(Object cell) {
    Strand strand = current();
    if (strand != null) {
      strand.tracking.release(strand, cell);
    }
  }

  @Override
  public void backdate(Object cell, Object signal) {
    Strand strand = current();
    if (strand != null) {
      strand.tracking.backdate(cell, signal);
    }
  }

  @Override
  public void release(Object signal) {
    tellAll((tracking, strand) -> tracking.release(strand, signal));
  }

  @Override
  public void acquire(Object signal) {
    Strand strand = current();
    if (strand != null) {
      strand.tracking.acquire(strand, signal);
    }
  }

  @Override
  public void pass(Object from, Object to) {
    for (Tracking tracking : open) {
      tracking.pass(from, to);
    }
  }

  @Override
  public void sending(Object queue, Object message) {
    tellAll((tracking, strand) -> tracking.send(strand, queue, message));
  }

  @Override
  public void sent(Object queue, int capacity, @Nullable Object cell) {
    tellAll((tracking, strand) -> tracking.sent(strand, queue, capacity, cell));
  }

  @Override
  public void received(Object queue, Object message, @Nullable Object cell) {
    tellAll((tracking, strand) -> tracking.received(strand, queue, message, cell, true));
  }

  @Override
  public <V> V holding(Object lock, Supplier<V> work) {
    Strand strand = current();
    return strand == null ? work.get() : strand.holding(lock, false, work);
  }
}
