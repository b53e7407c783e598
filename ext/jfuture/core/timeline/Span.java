package jfuture.core.timeline;

import java.util.Locale;
import jfuture.core.task.Events;
import jfuture.core.util.Nullable;

/**
 * One run of a block. Times are nanoseconds from the start of the recording.
 *
 * @param state null if it was still running when the recording ended
 */
public record Span(
    String pool,
    String source,
    Span.Worker worker,
    long queuedAt,
    long startedAt,
    long endedAt,
    Events.@Nullable State state) {
  /** The thread that it ran on. */
  public record Worker(long id, String name) {}

  Span endingAt(long time, Events.@Nullable State how) {
    return new Span(pool, source, worker, queuedAt, startedAt, time, how);
  }

  long queuedNanos() {
    return startedAt - queuedAt;
  }

  long runNanos() {
    return endedAt - startedAt;
  }

  String outcome() {
    return state == null ? "unfinished" : state.name().toLowerCase(Locale.ROOT);
  }
}
