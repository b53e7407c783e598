package jfuture.core.compose;

import java.util.Objects;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Body;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** One run of a periodic job, with a deadline that counts from its start. */
final class TimedRun<I, V> extends Body.Around<I, V> {
  private final long deadlineNanos;

  /**
   * Settles when the body has ended. It is null if the body has not begun, and the deadline is then
   * not set either.
   */
  private volatile @Nullable Cell<Boolean> left;

  TimedRun(Body<I, V> body, long deadlineNanos) {
    super(body);
    this.deadlineNanos = deadlineNanos;
  }

  @Override
  public V run(ThreadState thread, I input) throws Throwable {
    Task<?, ?> task = Objects.requireNonNull(thread.current());
    Cell<Boolean> over = new Cell<>(task.environment);
    left = over;
    try {
      EarlyEnd.setDeadline(task, deadlineNanos);
      return inner.run(thread, input);
    } finally {
      over.settle(true);
    }
  }

  /**
   * Runs the action once the body has ended. After a missed deadline, that is later than when the
   * run's future settles.
   */
  void afterLeaving(Consumer<Trampoline> action, Trampoline trampoline) {
    Cell<Boolean> over = left;
    if (over == null) {
      action.accept(trampoline);
    } else {
      over.listen(Listener.of((same, later) -> action.accept(later)), trampoline);
    }
  }
}
