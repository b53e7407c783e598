package jfuture.core.task;

import java.util.concurrent.Executor;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * The trampoline of a worker that is between two tasks, and so is free to run one more. Keeping a
 * callback as that successor spares it the queue and a wake-up.
 */
public final class WorkerTrampoline extends Trampoline {
  private @Nullable Executor pool;
  private @Nullable Task<?, ?> successor;

  /** With no pool, it keeps nothing. */
  WorkerTrampoline(@Nullable Executor pool) {
    this.pool = pool;
  }

  /**
   * Whether this thread is that pool's worker, and has no task to run next. One that was left
   * interrupted must go back to its pool, which clears the flag between two tasks.
   */
  public boolean hasRoomFor(Executor wanted) {
    return pool == wanted && successor == null && !Thread.currentThread().isInterrupted();
  }

  /** Call only if it {@link #hasRoomFor} the task's pool. */
  public void keepAsSuccessor(Task<?, ?> task) {
    successor = task;
  }

  @Nullable
  Task<?, ?> takeSuccessor() {
    Task<?, ?> task = successor;
    successor = null;
    return task;
  }

  /** Its thread turns to code that may take any time, so it is no longer about to be free. */
  void giveUpSuccessor() {
    pool = null;
    Task<?, ?> kept = takeSuccessor();
    if (kept != null) {
      kept.dispatch(this);
    }
  }
}
