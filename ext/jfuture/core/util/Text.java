package jfuture.core.util;

/** A user's text, for a message, a dump or a log. */
public final class Text {
  private Text() {}

  /** Escapes the characters that would begin a line or control a terminal. */
  public static String printable(String text) {
    if (text.chars().noneMatch(Text::isControl)) {
      return text;
    }
    StringBuilder escaped = new StringBuilder();
    text.chars().forEach(unit -> escaped.append(isControl(unit) ? escape(unit) : (char) unit));
    return escaped.toString();
  }

  private static boolean isControl(int unit) {
    int type = Character.getType(unit);
    return type == Character.CONTROL
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }

  private static String escape(int unit) {
    int known = "\n\r\t\033".indexOf(unit);
    return known >= 0 ? "\\" + "nrte".charAt(known) : "\\u%04X".formatted(unit);
  }
}
