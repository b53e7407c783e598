package jfuture.core.sql;

/**
 * One value of one of PostgreSQL's settings. {@code text} is the user's own SQL for it: what
 * follows SET, or else the second argument of set_config.
 */
record Setting(String name, String text, boolean isArgument) {
  /** The name has only letters, digits, underscores and dots. */
  static Setting reset(String name) {
    return new Setting(name, '"' + name.replace(".", "\".\"") + "\" TO DEFAULT", false);
  }

  String sql(boolean local) {
    return isArgument
        ? "SELECT pg_catalog.set_config('" + name + "', " + text + ", " + local + ")"
        : (local ? "SET LOCAL " : "SET SESSION ") + text;
  }
}
