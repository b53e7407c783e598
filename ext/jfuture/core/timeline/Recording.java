package jfuture.core.timeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import jfuture.core.task.Engine;
import jfuture.core.task.Events;
import jfuture.core.task.Tracer;
import jfuture.core.util.Nullable;

/** Notes the runs of the work that one piece of code makes, until that code returns. */
public final class Recording implements Tracer {
  private static final int MAX_RUNS = 100_000;

  private final long start = System.nanoTime();
  private final @Nullable Tracer outer;
  private volatile boolean on = true;

  // Both guarded by this.
  private List<Span> spans = new ArrayList<>();
  private long dropped;

  private Recording(@Nullable Tracer outer) {
    this.outer = outer;
  }

  public static Timeline of(Engine engine, Supplier<?> work) {
    Tracer outer = engine.context().tracer();
    // Skip outer recordings that have ended. Otherwise a job that records each run, and starts the
    // next from inside it, would build an endless chain of them.
    Recording recording = new Recording(outer != null && outer.isOn() ? outer : null);
    Timeline timeline;
    try {
      engine.within(context -> context.tracedBy(recording), work);
    } finally {
      timeline = recording.end();
    }
    return timeline;
  }

  @Override
  public boolean isOn() {
    return on || (outer != null && outer.isOn());
  }

  @Override
  public Consumer<Events.State> started(String lane, String source, long queuedAt) {
    Consumer<Events.State> own = add(lane, source, queuedAt);
    return outer == null ? own : own.andThen(outer.started(lane, source, queuedAt));
  }

  @SuppressWarnings("deprecation") // Java 17 has only getId.
  private synchronized Consumer<Events.State> add(String lane, String source, long queuedAt) {
    int index = spans.size();
    if (!on || index == MAX_RUNS) {
      dropped++;
      return state -> {};
    }
    long now = elapsed();
    Thread thread = Thread.currentThread();
    Span.Worker worker = new Span.Worker(thread.getId(), thread.getName());
    spans.add(new Span(lane, source, worker, queuedAt - start, now, now, null));
    return state -> ended(index, state);
  }

  private synchronized void ended(int index, Events.State state) {
    if (on) {
      spans.set(index, spans.get(index).endingAt(elapsed(), state));
    }
  }

  /**
   * Ends the recording and returns its timeline. It drops its own list of runs, because work that
   * is still running keeps this object alive.
   */
  private synchronized Timeline end() {
    long now = elapsed();
    List<Span> kept = spans;
    on = false;
    spans = List.of();
    return new Timeline(
        kept.stream()
            .map(span -> span.state() == null ? span.endingAt(now, null) : span)
            .sorted(Comparator.comparingLong(Span::queuedAt))
            .toList(),
        now,
        dropped);
  }

  private long elapsed() {
    return System.nanoTime() - start;
  }
}
