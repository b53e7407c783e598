package jfuture.core.task;

import java.util.concurrent.Executor;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * The trampoline of a worker that is between two tasks. It can keep one callback, the successor,
 * for that worker to run next. That saves queueing the callback and waking another thread.
 */
public final class WorkerTrampoline extends Trampoline {
  private @Nullable Executor pool;
  private @Nullable Task<?, ?> successor;

  /** If the pool is null, no successor is ever kept. */
  WorkerTrampoline(@Nullable Executor pool) {
    this.pool = pool;
  }

  /**
   * Whether this thread is a worker of that pool, and has no successor yet. A thread that a task
   * has left interrupted must first go back to its pool, which clears the flag.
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

  /**
   * Queues the successor after all, and keeps no other. The thread is about to run a user's code,
   * which may take any time.
   */
  void giveUpSuccessor() {
    pool = null;
    Task<?, ?> kept = takeSuccessor();
    if (kept != null) {
      kept.dispatch(this);
    }
  }
}
