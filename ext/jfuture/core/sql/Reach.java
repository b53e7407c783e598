package jfuture.core.sql;

/** What a statement may have done to its session that cannot be repeated, from least to most. */
public enum Reach {
  NONE,
  /** It has made a temporary table or a cursor, or has taken a lock. Settings are as they were. */
  OBJECTS,
  /** It has called a function that is not known. */
  FUNCTION,
  /** The statement itself is not known. */
  STATEMENT;

  public boolean hidesSettings() {
    return exceeds(OBJECTS);
  }

  public boolean exceeds(Reach other) {
    return compareTo(other) > 0;
  }
}
