package jfuture.core;

/** What one thread is doing with futures. Only that thread changes it. */
public final class Strand {
  /** The pool that this thread is a worker of. */
  @Nullable Workers home;

  /** Interrupts this worker when its pool is stopped. */
  @Nullable Interrupter interrupter;

  /** The cascade that is waiting for a foreign executor, which may be running a task right here. */
  @Nullable Cascade interruptedCascade;

  /** The task for whose sake this thread is about to run a carrier: see {@link Errand}. */
  @Nullable Task<?, ?> errand;

  // Other threads read this too. A task's claim, which follows the write, publishes it.
  private @Nullable Task<?, ?> outermost;

  /** Null unless tasks are nested: each store into this old object costs a collector's fence. */
  private @Nullable Task<?, ?> innermost;

  final Spin spin = new Spin(0);

  Context context = Context.EMPTY;

  /** The innermost body on this thread that a cancellation may interrupt. */
  volatile @Nullable Interruption interruption;

  /** How many callers on this stack may be lending their thread to a task. */
  int borrowers;

  private @Nullable RuntimeException unwinding;

  Strand() {}

  /** Makes the task current, and returns the one to give back to {@link #leave}. */
  @Nullable
  Task<?, ?> enter(Task<?, ?> task) {
    Task<?, ?> outer = current();
    Interruption beneath = outer == null ? null : interruption;
    if (beneath != null) {
      beneath.hold();
    }
    if (outer == null) {
      outermost = task;
    } else {
      innermost = task;
    }
    return outer;
  }

  void leave(@Nullable Task<?, ?> outer) {
    if (outer == null) {
      outermost = null;
    } else {
      innermost = outer.equals(outermost) ? null : outer;
      outer.clearNested();
      Interruption beneath = interruption;
      if (beneath != null) {
        beneath.resume();
      }
    }
  }

  @Nullable
  Task<?, ?> current() {
    return innermost != null ? innermost : outermost;
  }

  @Nullable
  Task<?, ?> outermost() {
    return outermost;
  }

  /** Whether the current task runs on top of another one's stack. */
  public boolean isNested() {
    return innermost != null;
  }

  /** Whether the running body's future has settled without it. */
  public boolean isCancelled() {
    Task<?, ?> current = current();
    if (current == null || !current.isDone()) {
      return false;
    }
    // The body may now turn to its clean-up, where an interrupt that is on its way must not land.
    Interruption own = interruption;
    if (own != null) {
      own.hold();
      own.resume();
    }
    return true;
  }

  public boolean isInterruptible() {
    Interruption own = interruption;
    return own != null && !own.isHeld();
  }

  public Context context() {
    return context;
  }

  /** Returns the context that it replaces. */
  @SuppressWarnings("ReferenceEquality")
  Context swapContext(Context next) {
    Context before = context;
    if (before != next) {
      context = next;
    }
    return before;
  }

  /**
   * Call before a listener, or a creator with no cascade, calls the user's code. If that code
   * blocks, it first drains the cascade. Returns what to give to {@link #endForeignCall}.
   */
  @Nullable
  Cascade beginForeignCall(@Nullable Cascade cascade) {
    Cascade outer = interruptedCascade;
    if (cascade != null) {
      cascade.giveUpSuccessor();
      interruptedCascade = cascade;
    }
    borrowers++;
    return outer;
  }

  void endForeignCall(@Nullable Cascade outer) {
    borrowers--;
    interruptedCascade = outer;
  }

  /** Whether the running body is a guest on a thread that is in the middle of something else. */
  public boolean isBorrowed() {
    return borrowers > 0;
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
