package jfuture.core;

/** What one thread is doing with futures. Only that thread changes it. */
public final class Strand {
  /** The pool that this thread is a worker of. */
  @Nullable Workers home;

  /** Interrupts this worker when its pool is stopped. */
  @Nullable Interrupter interrupter;

  /** The cascade that is waiting for a foreign executor, which may be running a task right here. */
  @Nullable Cascade interruptedCascade;

  // Read by a thread that stops the pool. A task's claim, which follows the write, publishes it.
  private @Nullable Task<?, ?> outermost;
  private @Nullable Task<?, ?> current;

  private @Nullable RuntimeException unwinding;

  Strand() {}

  /** Makes the task current, and returns the one to give back to {@link #leave}. */
  @Nullable
  Task<?, ?> enter(Task<?, ?> task) {
    Task<?, ?> outer = current;
    current = task;
    if (outer == null) {
      outermost = task;
    } else {
      outer.setNested(task);
      outer.announce(task);
    }
    return outer;
  }

  void leave(@Nullable Task<?, ?> outer) {
    current = outer;
    if (outer == null) {
      outermost = null;
    } else {
      outer.setNested(null);
    }
  }

  @Nullable
  Task<?, ?> current() {
    return current;
  }

  @Nullable
  Task<?, ?> outermost() {
    return outermost;
  }

  /** Whether the current task runs on top of another one's stack. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isNested() {
    return current != outermost;
  }

  public boolean isWorker() {
    return home != null;
  }

  /**
   * Notes that what ended the running body was meant for the code beneath it, such as that code's
   * timeout. It is thrown again there, once the task has settled.
   */
  public void unwindAfterTask(RuntimeException signal) {
    unwinding = signal;
  }

  @Nullable
  RuntimeException takeUnwinding() {
    RuntimeException signal = unwinding;
    unwinding = null;
    return signal;
  }

  boolean isStopped() {
    return home != null && home.isStopped();
  }
}
