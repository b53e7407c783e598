package jfuture.core.timeline;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** What a recording kept, in the order in which it was queued. */
public record Timeline(List<Span> spans, long nanos, long dropped) {
  public String headline() {
    String kept = count(spans.size()) + " in " + millis(nanos) + " ms";
    return dropped == 0 ? kept : kept + "; " + dropped + " more were dropped";
  }

  /** How far along a chart of that width a time is. */
  double position(long time, int width) {
    return (double) time * width / Math.max(1, nanos);
  }

  static String count(int runs) {
    return runs + (runs == 1 ? " run" : " runs");
  }

  static String millis(long nanos) {
    return BigDecimal.valueOf(nanos, 6).setScale(1, RoundingMode.HALF_UP).toPlainString();
  }

  /**
   * Replaces the characters that would break a line, control a terminal or be refused by an XML
   * parser.
   */
  static String printable(String name) {
    StringBuilder text = new StringBuilder(name.length());
    name.codePoints().forEach(point -> text.appendCodePoint(isPrintable(point) ? point : 0xFFFD));
    return text.toString();
  }

  private static boolean isPrintable(int point) {
    return !Character.isISOControl(point)
        && Character.getType(point) != Character.SURROGATE
        && point != 0xFFFE
        && point != 0xFFFF;
  }
}
