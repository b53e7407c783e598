package jfuture.core.task;

import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * Code that is in the middle of something else while its thread runs a task: a creator under a
 * caller-runs policy, a waiter, or a listener that has called a same-thread executor.
 */
public final class Caller {
  /** How many such callers are on this stack. */
  private int depth;

  /** The trampoline whose listener has called out, and which a task run here carries on. */
  @Nullable Trampoline trampoline;

  private @Nullable RuntimeException unwinding;

  /** Whether the running body is a guest on the thread. */
  public boolean isPresent() {
    return depth > 0;
  }

  /** Runs a user's code for a listener, or for a creator, which has no trampoline. */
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

  /** Call before blocking: the listeners that are still owed a call may be what is waited for. */
  public void drainTrampoline() {
    if (trampoline != null) {
      trampoline.drain();
    }
  }

  /**
   * Notes that what ended the running body was meant for the code beneath it, such as that code's
   * timeout. It is thrown again there, once the task has settled.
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

  /** For a guest of an executor, which would take a throw for a failure of its own. */
  void passOnUnwinding(Host host) {
    RuntimeException signal = takeUnwinding();
    if (signal != null && isPresent()) {
      host.raiseAgain(signal);
    }
  }
}
