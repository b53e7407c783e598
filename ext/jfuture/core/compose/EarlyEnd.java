package jfuture.core.compose;

import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CellTimer;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/** Ends a future from outside: at a deadline, or when another one settles. */
public final class EarlyEnd {
  private EarlyEnd() {}

  /** When the time is up the future fails, which its body sees as a cancellation. */
  public static void setDeadline(Cell<?> future, long nanos) {
    setDeadline(future, nanos, nanos);
  }

  /** The same, for a deadline of which some time has passed. */
  public static void setDeadline(Cell<?> future, long nanos, long left) {
    Runnable expire =
        () ->
            Trampoline.run(
                trampoline ->
                    future.environment.heldEnds.fail(
                        future, missedDeadline(nanos, future), trampoline));
    if (left == 0) {
      expire.run();
    } else {
      Trampoline.run(trampoline -> CellTimer.setOrFail(future, left, expire, trampoline));
    }
  }

  public static void cancelOn(Cell<?> token, Cell<?> future) {
    token.markConsumed();
    Trampoline.run(token::demand);
    String reason = "its cancel_on has settled";
    whileBothPending(
        token,
        future,
        (source, trampoline) -> {
          future.environment.ordering.pass(token, future);
          future.cancel(reason, trampoline);
        });
  }

  /**
   * Runs the action when the source settles, unless the owner has settled first. The listener is
   * then removed, so a source that lives long keeps nothing alive.
   */
  public static void whileBothPending(
      Cell<?> source, Cell<?> owner, BiConsumer<Cell<?>, Trampoline> action) {
    Listener tie = new Tie(source, action);
    Trampoline.run(
        trampoline -> {
          source.listen(tie, trampoline);
          owner.listen(tie, trampoline);
        });
  }

  /**
   * Listens to both the source and the owner. When the owner settles, it removes itself from the
   * source.
   */
  private static final class Tie extends Listener {
    private static final AtomicInteger MADE = new AtomicInteger();

    /**
     * Consecutive hash codes let a token with very many futures fill its hash table in order, which
     * is faster than at random.
     */
    private final int hash = MADE.getAndIncrement();

    private final Cell<?> source;
    private final BiConsumer<Cell<?>, Trampoline> action;

    Tie(Cell<?> source, BiConsumer<Cell<?>, Trampoline> action) {
      this.source = source;
      this.action = action;
    }

    @Override
    protected void onSettled(Cell<?> settled, Trampoline trampoline) {
      if (settled.equals(source)) {
        action.accept(source, trampoline);
      } else {
        source.removeListener(this);
      }
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other;
    }
  }

  public static TimeoutException missedDeadline(long nanos, Cell<?> cell) {
    return new TimeoutException(
        "the deadline of " + Durations.describe(nanos) + " passed for " + cell.describe());
  }
}
