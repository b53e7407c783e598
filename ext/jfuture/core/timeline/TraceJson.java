package jfuture.core.timeline;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A timeline in the Trace Event format: a complete event for each run, in whole microseconds. */
public final class TraceJson {
  private TraceJson() {}

  public static String of(Timeline timeline) {
    long process = ProcessHandle.current().pid();
    String events =
        timeline.spans().stream()
            .map(span -> event(span, process))
            .collect(Collectors.joining(",\n"));
    return "{\"traceEvents\":["
        + events
        + "],\"otherData\":{\"dropped_runs\":"
        + timeline.dropped()
        + "}}";
  }

  private static String event(Span span, long process) {
    // Round both ends, and not the length, so that a nested run stays inside the run of its
    // creator.
    long start = TimeUnit.NANOSECONDS.toMicros(span.startedAt());
    long length = TimeUnit.NANOSECONDS.toMicros(span.endedAt()) - start;
    String args =
        "\"executor\":%s,\"thread\":%s,\"state\":\"%s\",\"queued_millis\":%s"
            .formatted(
                quoted(span.pool()),
                quoted(span.worker().name()),
                span.outcome(),
                BigDecimal.valueOf(span.queuedNanos(), 6).toPlainString());
    return "{\"name\":%s,\"cat\":%s,\"ph\":\"X\",\"ts\":%s,\"dur\":%s,\"pid\":%s,\"tid\":%s,\"args\":{%s}}"
        .formatted(
            quoted(span.source()),
            quoted(span.pool()),
            start,
            length,
            process,
            span.worker().id(),
            args);
  }

  /**
   * Quotes a JSON string. It uses only ASCII and escapes markup, so the result is safe inside a
   * page's script too.
   */
  private static String quoted(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      if (letter < ' ' || letter > '~' || "\"\\<>&".indexOf(letter) >= 0) {
        json.append("\\u").append(HexFormat.of().toHexDigits(letter));
      } else {
        json.append(letter);
      }
    }
    return json.append('"').toString();
  }
}
