package jfuture.core.task;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import jfuture.core.cell.Cell;
import jfuture.core.permit.HeldPermits;
import jfuture.core.util.Nullable;
import jfuture.core.util.Spin;

/**
 * What one thread or coroutine is doing with futures. A coroutine has a context and tasks of its
 * own, because it may be suspended in them, and be resumed while its thread runs another task.
 */
public final class ThreadState {
  /** The pool that a thread is a worker of. */
  public interface Home {
    boolean isStopped();
  }

  public final Caller caller = new Caller();

  public final Spin spin = new Spin(0);

  /** The permits that the thread holds. A coroutine uses those of its {@link #root} instead. */
  public final HeldPermits permits = new HeldPermits();

  /** The innermost body on this thread that a cancellation may interrupt. */
  volatile @Nullable Interruption interruption;

  /**
   * The cell that the thread is waiting for with a timeout. That is no dependency, so it is kept
   * only for the dump.
   */
  public volatile @Nullable Cell<?> awaitedForAWhile;

  public @Nullable Home home;

  /** The host's own record of a worker thread. Keeping it here saves a look-up for each task. */
  public @Nullable Object hostsRecord;

  /** How many runs have hidden the host's own state of this thread just now. */
  public int runsApart;

  /** The host's record of the request, or of the request's block, that the thread is running. */
  public @Nullable Object requestPart;

  /** The record of the databases of the block that the thread is running. */
  public @Nullable Object databaseRun;

  /** The innermost job that the thread is performing. */
  public @Nullable Object jobRun;

  /** The record of the objects that the thread has locked. */
  public @Nullable Object lockHolder;

  /** The race detector's record of the code that the thread is running. */
  public @Nullable Object strand;

  /**
   * Interrupts this thread. It is set only once the thread has run a task for a foreign executor.
   */
  @Nullable Interrupter foreignInterrupter;

  private final Supplier<@Nullable ThreadState> resumer;

  // The task at the bottom of this thread's stack. Other threads read this too, and the
  // compare-and-set that claims the task makes the write visible to them.
  private @Nullable Task<?, ?> outermost;

  /**
   * The task at the top of the stack, or null if that is the outermost one. Leaving it null in the
   * usual case saves a write, and the garbage collector makes writes to a long-lived object costly.
   */
  private @Nullable Task<?, ?> innermost;

  private Context context = Context.EMPTY;
  private @Nullable Runnable startListener;

  /**
   * {@code resumer} gives the thread or coroutine that has resumed this one, and null for a real
   * thread. A coroutine that a block resumes starts with that block's context. One that other code
   * resumes takes only the audit, so that a strict test still sees its futures.
   */
  public ThreadState(Supplier<@Nullable ThreadState> resumer) {
    this.resumer = resumer;
    ThreadState parent = resumer.get();
    if (parent != null) {
      boolean inBlock = parent.running() != null || parent.root().isWorker();
      context = inBlock ? parent.context : parent.context.auditAlone();
    }
  }

  /**
   * The thread or coroutine that has resumed this coroutine, and is suspended while it runs. It is
   * null for a real thread, and for a coroutine that has been abandoned.
   */
  public @Nullable ThreadState resumer() {
    return resumer.get();
  }

  /** The thread that this one runs for, through any number of coroutines. */
  public ThreadState root() {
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
      outer.nested = null;
      Interruption beneath = interruption;
      if (beneath != null) {
        beneath.resume();
      }
    }
  }

  public @Nullable Task<?, ?> current() {
    return innermost != null ? innermost : outermost;
  }

  /** The task that the calling code is part of: this thread's, or else its resumer's. */
  public @Nullable Task<?, ?> running() {
    Task<?, ?> own = current();
    ThreadState parent = own == null ? resumer() : null;
    return parent == null ? own : parent.running();
  }

  public @Nullable Task<?, ?> outermost() {
    return outermost;
  }

  /** Whether the current task runs on top of another one's stack. */
  public boolean isNested() {
    return innermost != null;
  }

  /** Whether the running body's future has settled without it. */
  public boolean isCancelled() {
    Task<?, ?> current = current();
    if (current == null) {
      ThreadState parent = resumer();
      return parent != null && parent.isCancelled();
    }
    current.environment.heldEnds.catchUp(current);
    if (!current.isDone()) {
      return false;
    }
    current.environment.ordering.acquire(current);
    // Take back any interrupt that is on its way. The body now knows of the cancellation and may
    // start its clean-up, where an interrupt must not land.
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

  /**
   * Whether an interrupt for the task that has resumed this coroutine may land here. It may not
   * while the coroutine runs a task of its own that is not cancelled, or that is interruptible
   * itself.
   */
  public boolean takesInterruptsOfResumer() {
    Task<?, ?> own = current();
    return own == null || (own.isDone() && interruption == null);
  }

  public Context context() {
    return context;
  }

  /** Returns the context that it replaces. */
  public Context swapContext(Context next) {
    Context before = context;
    if (before != next) {
      context = next;
    }
    return before;
  }

  /**
   * Has the next {@link #noteStart} call the action. A paced lane uses this to learn when a block
   * really starts.
   */
  public void onStart(Runnable action) {
    Runnable earlier = startListener;
    startListener =
        earlier == null
            ? action
            : () -> {
              earlier.run();
              action.run();
            };
  }

  boolean hasStartListener() {
    return startListener != null;
  }

  /** The user's own code is about to begin, or it is now clear that it never will. */
  public void noteStart() {
    Runnable action = startListener;
    if (action != null) {
      startListener = null;
      action.run();
    }
  }

  /**
   * The lanes, such as an actor's mailbox, whose queued tasks cannot start while the calling code
   * is waiting.
   */
  public List<Lane> lanesHeldUp() {
    List<Lane> lanes = new ArrayList<>(0);
    for (ThreadState thread = this; thread != null; thread = thread.resumer()) {
      for (Task<?, ?> task = thread.outermost; task != null; task = task.nested()) {
        if (task.body() instanceof Body.Carrying<?, ?> body
            && body.carried() instanceof Carriers carriers
            && carriers.isHeldUpBy(task)) {
          lanes.add(body.carried());
        }
      }
    }
    return lanes;
  }

  /**
   * Whether a carrier or a spare must stop running further tasks on this thread. One reason is an
   * interrupt that a task has left behind, which the pool clears between two entries.
   */
  public boolean mustLeave() {
    return permits.isOwed()
        || caller.unwinding() != null
        || isCancelled()
        || Thread.currentThread().isInterrupted();
  }

  public boolean isWorker() {
    return home != null;
  }

  public void killForeignTask() {
    if (outermost != null && foreignInterrupter != null) {
      foreignInterrupter.kill();
    }
  }
}
