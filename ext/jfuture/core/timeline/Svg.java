package jfuture.core.timeline;

import java.math.BigDecimal;

/** Writes the few SVG elements that a chart needs. All text is escaped here, and nowhere else. */
final class Svg {
  private final StringBuilder body = new StringBuilder();

  void rect(double x, double y, double width, double height, String colour) {
    body.append("<rect x=\"").append(number(x)).append("\" y=\"").append(number(y));
    body.append("\" width=\"").append(number(width)).append("\" height=\"").append(number(height));
    body.append("\" fill=\"").append(colour).append("\"/>");
  }

  /** The attributes are not escaped, so they must be constants and never a user's text. */
  void text(double x, double baseline, String attributes, String content) {
    body.append("<text x=\"")
        .append(number(x))
        .append("\" y=\"")
        .append(number(baseline))
        .append("\" ");
    body.append(attributes).append('>').append(escaped(content)).append("</text>\n");
  }

  /** Groups the elements that {@code parts} draws, and gives them a tooltip. */
  void group(String tooltip, Runnable parts) {
    body.append("<g><title>").append(escaped(tooltip)).append("</title>");
    parts.run();
    body.append("</g>\n");
  }

  /**
   * Returns the whole document. It has a white background, so that it can be read on a dark page
   * too.
   */
  String document(int width, int height) {
    String head =
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$s" height="%2$s" viewBox="0 0 %1$s %2$s" \
        font-family="sans-serif" font-size="12" fill="#222">
        <rect width="100%%" height="100%%" fill="#fff"/>
        """;
    return head.formatted(width, height) + body + "</svg>\n";
  }

  private static String number(double value) {
    return BigDecimal.valueOf(Math.round(value * 100), 2).stripTrailingZeros().toPlainString();
  }

  private static String escaped(String text) {
    return Timeline.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
