package jfuture.core.task;

import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * Tracks the code on a thread's stack that is in the middle of something else while the thread runs
 * a task. That is a creator under the caller-runs policy, or a listener that has called an executor
 * which runs tasks at once.
 */
public final class Caller {
  /** How many such callers are on this stack. */
  private int depth;

  /**
   * The trampoline of the listener that has called out, if any. A task that runs here adds its own
   * listeners to it.
   */
  @Nullable Trampoline trampoline;

  private @Nullable RuntimeException unwinding;

  /** Whether the running body is a guest on the thread. */
  public boolean isPresent() {
    return depth > 0;
  }

  /**
   * Runs a user's code, such as an executor, that may run a task on this thread. A listener passes
   * its trampoline, and a creator passes null.
   */
  public void callOut(@Nullable Trampoline listeners, Runnable usersCode) {
    Trampoline outer = trampoline;
    if (listeners instanceof WorkerTrampoline worker) {
      worker.giveUpSuccessor();
    }
    trampoline = listeners != null ? listeners : outer;
    depth++;
    try {
      usersCode.run();
    } finally {
      depth--;
      trampoline = outer;
    }
  }

  /**
   * Calls the listeners that are still pending on this thread. Call this before blocking, because
   * the wait may depend on one of them.
   */
  public void drainTrampoline() {
    if (trampoline != null) {
      trampoline.drain();
    }
  }

  /**
   * Notes that the signal which ended the running body was meant for the code beneath it, as that
   * code's timeout is. The signal is thrown again there, once the task has settled.
   */
  public void unwindAfterTask(@Nullable RuntimeException signal) {
    unwinding = signal;
  }

  public @Nullable RuntimeException unwinding() {
    return unwinding;
  }

  public @Nullable RuntimeException takeUnwinding() {
    RuntimeException signal = unwinding;
    unwinding = null;
    return signal;
  }

  /**
   * Has the host raise that signal again, for a task that an executor has run on its caller's
   * thread. It cannot simply be thrown, because the executor would take it for the task's failure.
   */
  void passOnUnwinding(Host host) {
    RuntimeException signal = takeUnwinding();
    if (signal != null && isPresent()) {
      host.raiseAgain(signal);
    }
  }
}
