package jfuture.core.sql;

/** The databases whose SQL differs in a way that matters here. */
public enum Dialect {
  /** The only one whose settings can be repeated on another connection. */
  POSTGRESQL,
  /** A backslash escapes a quote, and a comment may hold code. */
  MYSQL,
  /** It has no stored functions. */
  SQLITE,
  OTHER
}
