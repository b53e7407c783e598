package jfuture.core.timeline;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jfuture.core.util.Durations;

/**
 * A timeline as a picture: a band for each pool, and a row for each run. Many runs get thin rows.
 */
public final class SvgChart {
  private static final int MARGIN = 12;
  private static final int LEFT = 290;
  private static final int PLOT = 520;
  private static final int WIDTH = 900;
  private static final int TOP = 56;
  private static final int ROW = 20;
  private static final int MAX_LABELLED_RUNS = 40;
  private static final int MAX_LABEL_LETTERS = 38;
  private static final int MAX_TICKS = 8;

  private static final String QUEUED = "#c9ced6";
  private static final String MUTED = "fill=\"#555\"";
  private static final String BOLD = "font-weight=\"bold\"";
  private static final Map<String, String> COLOURS =
      Map.of(
          "fulfilled",
          "#2f6fb7",
          "failed",
          "#c62828",
          "cancelled",
          "#7b4fa6",
          "unfinished",
          "#e69f00");

  private final Svg svg = new Svg();
  private final Timeline timeline;
  private final double rowHeight;
  private final Map<String, List<Span>> pools;

  private SvgChart(Timeline timeline) {
    this.timeline = timeline;
    this.rowHeight =
        Math.min(ROW, (double) ROW * MAX_LABELLED_RUNS / Math.max(1, timeline.spans().size()));
    this.pools =
        timeline.spans().stream()
            .collect(Collectors.groupingBy(Span::pool, LinkedHashMap::new, Collectors.toList()));
  }

  public static String of(Timeline timeline) {
    return new SvgChart(timeline).draw();
  }

  private String draw() {
    int bottom = TOP + pools.values().stream().mapToInt(this::bandHeight).sum();
    svg.text(MARGIN, 22, BOLD, timeline.headline());
    drawLegend();
    drawAxis(bottom);
    int top = TOP;
    for (Map.Entry<String, List<Span>> pool : pools.entrySet()) {
      drawBand(pool.getKey(), pool.getValue(), top);
      top += bandHeight(pool.getValue());
    }
    return svg.document(WIDTH, bottom + MARGIN);
  }

  private void drawLegend() {
    List<String> outcomes = timeline.spans().stream().map(Span::outcome).distinct().toList();
    int x = WIDTH - 90 * (outcomes.size() + 1);
    for (String key : Stream.concat(Stream.of("queued"), outcomes.stream()).toList()) {
      svg.rect(x, 12, 12, 12, COLOURS.getOrDefault(key, QUEUED));
      svg.text(x + 16, 22, MUTED, key.equals("fulfilled") ? "ran" : key);
      x += 90;
    }
  }

  private void drawAxis(int bottom) {
    long step = tickNanos();
    for (long time = 0; time <= timeline.nanos(); time += step) {
      svg.rect(x(time), TOP - 4, 1, bottom - TOP + 4, "#e6e6e6");
      svg.text(x(time), TOP - 9, MUTED + " text-anchor=\"middle\"", Durations.describe(time));
    }
  }

  /** The least of 1, 2, 5, 10, 20 and so on that gives few enough ticks. */
  private long tickNanos() {
    for (long power = 1; ; power *= 10) {
      for (int factor : new int[] {1, 2, 5}) {
        if (timeline.nanos() / (power * factor) < MAX_TICKS) {
          return power * factor;
        }
      }
    }
  }

  private int bandHeight(List<Span> spans) {
    return ROW + 8 + (int) Math.ceil(Math.max(ROW, spans.size() * rowHeight));
  }

  private void drawBand(String pool, List<Span> spans, int top) {
    svg.rect(MARGIN, top, WIDTH - 2 * MARGIN, ROW, "#f0f2f5");
    svg.text(MARGIN + 4, top + 14, BOLD, pool + ": " + Timeline.count(spans.size()));
    int first = top + ROW + 4;
    for (int row = 0; row < spans.size(); row++) {
      Span span = spans.get(row);
      double y = first + row * rowHeight;
      svg.group(tooltip(span), () -> drawRun(span, y));
    }
    if (rowHeight < ROW) {
      drawSources(spans, first);
    }
  }

  private void drawRun(Span span, double y) {
    double gap = rowHeight >= 5 ? rowHeight * 0.15 : 0;
    double height = Math.max(1, rowHeight - 2 * gap);
    double start = x(span.startedAt());
    double end = Math.max(start + 1.5, x(span.endedAt()));
    svg.rect(x(span.queuedAt()), y + gap, start - x(span.queuedAt()), height, QUEUED);
    svg.rect(
        start, y + gap, end - start, height, Objects.requireNonNull(COLOURS.get(span.outcome())));
    if (rowHeight == ROW) {
      drawLabel(span.source(), y);
      svg.text(end + 5, y + 14, MUTED, Timeline.millis(span.runNanos()) + " ms");
    }
  }

  /** Thin rows have no labels, so the band lists its commonest sources, as many as fit. */
  private void drawSources(List<Span> spans, int top) {
    Map<String, Long> counts =
        spans.stream()
            .collect(
                Collectors.groupingBy(Span::source, LinkedHashMap::new, Collectors.counting()));
    List<Map.Entry<String, Long>> commonest =
        counts.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(Math.max(1, (long) (spans.size() * rowHeight / ROW)))
            .toList();
    for (int row = 0; row < commonest.size(); row++) {
      drawLabel(
          commonest.get(row).getKey() + " (" + commonest.get(row).getValue() + ")",
          top + row * ROW);
    }
  }

  /**
   * Draws a label, and cuts off its start if it is too long, because the end of a path says the
   * most. The tooltip has all of it.
   */
  private void drawLabel(String label, double y) {
    int excess = label.codePointCount(0, label.length()) - MAX_LABEL_LETTERS;
    String shown =
        excess <= 0 ? label : "..." + label.substring(label.offsetByCodePoints(0, excess + 3));
    svg.text(LEFT - 8, y + 14, "text-anchor=\"end\"", shown);
  }

  private static String tooltip(Span span) {
    return "%s on %s: queued %s ms, ran %s ms, %s"
        .formatted(
            span.source(),
            span.worker().name(),
            Timeline.millis(span.queuedNanos()),
            Timeline.millis(span.runNanos()),
            span.outcome());
  }

  private double x(long time) {
    return LEFT + timeline.position(time, PLOT);
  }
}
