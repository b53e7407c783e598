package jfuture.core.cell;

import java.util.concurrent.Executor;
import jfuture.core.util.Ordering;

/** What one runtime's cells share: a clock, and somewhere to report failures that nothing read. */
public class Environment {
  public final Timers timers;
  public final HeldEnds heldEnds = new HeldEnds();

  /** A race detector sets this once, when it is loaded. */
  public volatile Ordering ordering = Ordering.NONE;

  final UnreadFailures unreadFailures;
  private volatile boolean ended;

  /**
   * Neither the clock's thread nor the finalizer's may run a user's code. So the first hands such
   * work to {@code relays}, and the second to {@code reporters}.
   */
  protected Environment(
      Clock clock, Executor relays, Executor reporters, UnreadFailures.Reporter reporter) {
    this.timers = new Timers(clock, relays);
    this.unreadFailures = new UnreadFailures(reporters, reporter, this::hasEnded);
  }

  /** Called when a reader has stopped waiting for a cell that is still pending. */
  public void noteGivenUp(Cell<?> cell) {}

  /** Called when a cell has come to depend on another one, or a thread has begun to wait. */
  public void noteNewDependency() {}

  /** Reports the failures that are still unread, and lets the clock's thread end. */
  public final void close() {
    unreadFailures.reportAll();
    timers.clear();
  }

  /** The runtime has gone: no timer fires, and no block starts, from now on. */
  public final void end() {
    ended = true;
    timers.stop();
  }

  public final boolean hasEnded() {
    return ended;
  }
}
