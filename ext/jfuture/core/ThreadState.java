package jfuture.core;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/**
 * What one thread or coroutine is doing with futures. Only it changes that. A coroutine has a
 * context and tasks of its own, because it may be suspended in the middle of them, and be resumed
 * or unwound while its thread runs another task.
 */
public final class ThreadState {
  /** The pool that this thread is a worker of. */
  @Nullable Workers home;

  /** Interrupts this worker when its pool is stopped, or its engine ends. */
  @Nullable Interrupter interrupter;

  /**
   * The trampoline that is waiting for a foreign executor, which may be running a task right here.
   */
  @Nullable Trampoline pausedTrampoline;

  /** The task for whose sake this thread is about to run a carrier: see {@link OutOfTurnRun}. */
  @Nullable Task<?, ?> outOfTurn;

  // Other threads read this too. A task's claim, which follows the write, publishes it.
  private @Nullable Task<?, ?> outermost;

  /** Null unless tasks are nested: each store into this old object costs a collector's fence. */
  private @Nullable Task<?, ?> innermost;

  /** The permits that this thread runs in. Its coroutines use this list too. */
  List<Permits> permits = new ArrayList<>(1);

  /** What it waits for while it has lent those permits. */
  volatile @Nullable Cell<?> awaited;

  /** Whether this worker is in its pool's own code. */
  boolean isBetweenEntries;

  /** Whether {@link Engine#foreignWorkers} has it. */
  boolean isListed;

  final Spin spin = new Spin(0);

  Context context = Context.EMPTY;

  /** The innermost body on this thread that a cancellation may interrupt. */
  volatile @Nullable Interruption interruption;

  /** How many callers on this stack may be lending their thread to a task. */
  int borrowers;

  private @Nullable RuntimeException unwinding;

  private final Supplier<@Nullable ThreadState> resumer;

  private ThreadState(Supplier<@Nullable ThreadState> resumer) {
    this.resumer = resumer;
  }

  public static ThreadState ofThread() {
    return new ThreadState(() -> null);
  }

  /** It starts with the context of the block that has resumed it, if a block has. */
  public static ThreadState ofCoroutine(Supplier<@Nullable ThreadState> resumer) {
    ThreadState thread = new ThreadState(resumer);
    ThreadState parent = resumer.get();
    if (parent != null && (parent.running() != null || parent.root().isWorker())) {
      thread.context = parent.context;
    }
    return thread;
  }

  /** The thread that stands still while this one runs. Null for a thread, and once abandoned. */
  @Nullable
  ThreadState resumer() {
    return resumer.get();
  }

  /** The thread of the thread that this one runs for. */
  ThreadState root() {
    ThreadState parent = resumer();
    return parent == null ? this : parent.root();
  }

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

  /** The task that the calling code is part of: this thread's, or else its resumer's. */
  @Nullable
  Task<?, ?> running() {
    Task<?, ?> own = current();
    ThreadState parent = own == null ? resumer() : null;
    return parent == null ? own : parent.running();
  }

  @Nullable
  Task<?, ?> outermost() {
    return outermost;
  }

  /** Whether the current task runs on top of another one's stack. */
  public boolean isNested() {
    return innermost != null;
  }

  /** Whether the calling code is part of a task. */
  public boolean isInTask() {
    return running() != null;
  }

  /** Whether the current task runs on top of one that is waiting for a future. */
  public boolean isAboveWait() {
    for (Task<?, ?> task = outermost; task != null && task.nested() != null; task = task.nested()) {
      if (task.hasDependency()) {
        return true;
      }
    }
    return false;
  }

  /** Whether the running body's future has settled without it. */
  public boolean isCancelled() {
    Task<?, ?> current = current();
    if (current == null) {
      ThreadState parent = resumer();
      return parent != null && parent.isCancelled();
    }
    if (!current.isDone()) {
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

  /** Whether the running body is cancelled, or about to be with the rest of its scope. */
  public boolean isEnding() {
    return isCancelled() || context.isAborted();
  }

  public boolean isInterruptible() {
    Interruption own = interruption;
    ThreadState parent = current() == null ? resumer() : null;
    return parent != null ? parent.isInterruptible() : own != null && !own.isHeld();
  }

  /** False while a coroutine runs a task that is not cancelled, or that has its own interrupts. */
  public boolean takesInterruptsOfResumer() {
    Task<?, ?> own = current();
    return own == null || (own.isDone() && interruption == null);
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
   * Call before a listener, or a creator with no trampoline, calls the user's code. If that code
   * blocks, it first drains the trampoline. Returns what to give to {@link #endForeignCall}.
   */
  @Nullable
  Trampoline beginForeignCall(@Nullable Trampoline trampoline) {
    Trampoline outer = pausedTrampoline;
    if (trampoline instanceof WorkerTrampoline worker) {
      worker.giveUpSuccessor();
    }
    if (trampoline != null) {
      pausedTrampoline = trampoline;
    }
    borrowers++;
    return outer;
  }

  void endForeignCall(@Nullable Trampoline outer) {
    borrowers--;
    pausedTrampoline = outer;
  }

  /** Whether the running body is a guest on a thread that is in the middle of something else. */
  public boolean isBorrowed() {
    return borrowers > 0;
  }

  /** What each of them waits for; nothing, unless they all wait. */
  static List<Cell<?>> awaitedByAll(Collection<ThreadState> threads) {
    List<Cell<?>> cells = new ArrayList<>();
    for (ThreadState thread : threads) {
      Cell<?> cell = thread.awaited;
      if (cell == null) {
        return List.of();
      }
      cells.add(cell);
    }
    return cells;
  }

  boolean servesForeignExecutor() {
    Task<?, ?> task = outermost;
    return isListed && task != null && task.lane instanceof ForeignLane;
  }

  /** Whether a deadline or a token can end the calling code's waits. */
  boolean mayEndEarly() {
    Task<?, ?> task = running();
    return context.mayEndEarly() || (task != null && task.mayEndEarly());
  }

  /**
   * Whether what runs several tasks in a row must stop. Going back to the pool also clears an
   * interrupt that a task left behind.
   */
  boolean mustLeave() {
    for (int i = 0; i < permits.size(); i++) {
      if (permits.get(i).isOwed()) {
        return true;
      }
    }
    return unwinding != null || isCancelled() || Thread.currentThread().isInterrupted();
  }

  public boolean isWorker() {
    return home != null;
  }

  /**
   * Notes that what ended the running body was meant for the code beneath it, such as that code's
   * timeout. It is thrown again there, once the task has settled.
   */
  public void unwindAfterTask(@Nullable RuntimeException signal) {
    unwinding = signal;
  }

  boolean isUnwinding(Throwable error) {
    return error.equals(unwinding);
  }

  @Nullable
  RuntimeException takeUnwinding() {
    RuntimeException signal = unwinding;
    unwinding = null;
    return signal;
  }

  void killTask() {
    if (outermost != null && interrupter != null) {
      interrupter.kill();
    }
  }

  boolean isStopped() {
    return home != null && home.isStopped();
  }
}
