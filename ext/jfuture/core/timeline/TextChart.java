package jfuture.core.timeline;

import jfuture.core.task.Events;

/** A timeline as a line for each run. The source comes last, as it may be of any length. */
public final class TextChart {
  private static final int WIDTH = 50;

  private TextChart() {}

  public static String of(Timeline timeline) {
    StringBuilder text = new StringBuilder(timeline.headline()).append(" (. queued, # running)\n");
    int poolWidth =
        timeline.spans().stream().mapToInt(span -> span.pool().length()).max().orElse(0);
    int timeWidth = Timeline.millis(timeline.nanos()).length();
    for (Span span : timeline.spans()) {
      String millis = Timeline.millis(span.runNanos());
      text.append('|').append(bar(timeline, span)).append("| ");
      text.append(" ".repeat(timeWidth - millis.length())).append(millis).append(" ms  ");
      text.append(Timeline.printable(span.pool()))
          .append(" ".repeat(poolWidth - span.pool().length() + 2));
      text.append(Timeline.printable(span.source()));
      text.append(span.state() == Events.State.FULFILLED ? "\n" : " (" + span.outcome() + ")\n");
    }
    return text.toString();
  }

  /** Draws one run's bar, which is at least one character wide. */
  private static String bar(Timeline timeline, Span span) {
    int started = Math.min(column(timeline, span.startedAt()), WIDTH - 1);
    int queued = Math.min(column(timeline, span.queuedAt()), started);
    int ended = Math.max(column(timeline, span.endedAt()), started + 1);
    return " ".repeat(queued)
        + ".".repeat(started - queued)
        + "#".repeat(ended - started)
        + " ".repeat(WIDTH - ended);
  }

  private static int column(Timeline timeline, long time) {
    return (int) Math.round(timeline.position(time, WIDTH));
  }
}
