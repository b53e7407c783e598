package jfuture.core.cell;

import jfuture.core.util.Nullable;

/** Why a cell has no value. */
public final class Failure {
  private final Throwable error;
  public final boolean isCancellation;
  private final UnreadFailures.@Nullable Notice unread;

  private Failure(Throwable error, boolean cancellation, UnreadFailures.@Nullable Notice unread) {
    this.error = error;
    this.isCancellation = cancellation;
    this.unread = unread;
  }

  /** A failure that is reported unless something reads it. */
  public static Failure tracked(Environment environment, Throwable error, @Nullable Object origin) {
    return new Failure(error, false, environment.unreadFailures.track(error, origin));
  }

  public static Failure untracked(Throwable error) {
    return new Failure(error, false, null);
  }

  static Failure cancellation(String reason) {
    return new Failure(new CoreError(CoreError.Kind.CANCELLED, reason), true, null);
  }

  /** Returns the error and marks it as read, so that it will not be reported. */
  public Throwable read() {
    if (unread != null) {
      unread.dismiss();
    }
    return error;
  }

  /** Reports it on the calling thread, unless it has been read or reported. */
  public void reportNow() {
    if (unread != null) {
      unread.reportNow();
    }
  }

  /** The same, but on a thread that may run the user's handler. */
  public void reportSoon() {
    if (unread != null) {
      unread.reportSoon();
    }
  }

  public boolean isUnread() {
    return unread != null && unread.isPending();
  }

  /** Returns the error without marking it as read. */
  public Throwable peek() {
    return error;
  }
}
