package jfuture.core.compose;

import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CellTimer;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Durations;

/** Ends a future from outside: at a deadline, or when another one settles. */
public final class EarlyEnd {
  private EarlyEnd() {}

  /** When the time is up the future fails, which its body sees as a cancellation. */
  public static void setDeadline(Cell<?> future, long nanos) {
    future.noteEarlyEnd();
    Runnable expire = () -> future.fail(missedDeadline(nanos, future));
    if (nanos == 0) {
      expire.run();
    } else {
      Trampoline.run(trampoline -> CellTimer.setOrFail(future, nanos, expire, trampoline));
    }
  }

  public static void cancelOn(Cell<?> token, Cell<?> future) {
    future.noteEarlyEnd();
    token.markConsumed();
    Trampoline.run(token::demand);
    String reason = "its cancel_on has settled";
    whileBothPending(token, future, (source, trampoline) -> future.cancel(reason, trampoline));
  }

  /** Listens to the source only while the owner is pending, so a lasting source keeps nothing. */
  static void whileBothPending(
      Cell<?> source, Cell<?> owner, BiConsumer<Cell<?>, Trampoline> action) {
    Listener listener = Listener.of(action);
    Trampoline.run(
        trampoline -> {
          source.listen(listener, trampoline);
          owner.listen(Listener.of((done, same) -> source.removeListener(listener)), trampoline);
        });
  }

  static TimeoutException missedDeadline(long nanos, Cell<?> cell) {
    return new TimeoutException(
        "the deadline of " + Durations.describe(nanos) + " passed for " + cell.describe());
  }
}
