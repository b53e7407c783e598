package jfuture.core.task;

import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;
import jfuture.core.util.Text;

/** Where tasks run: the core's view of an executor. */
public abstract class Lane {
  /** How a lane's tasks come to have a thread. The scheduler treats each kind in its own way. */
  public enum Kind {
    /** One of the gem's pools, which has threads of its own and a permit for each. */
    POOLED,
    /** A throttle with a limit, which has that many permits and runs on the lane beneath it. */
    LIMITED,
    /** A throttle with a rate, which starts one task after another on the lane beneath it. */
    PACED,
    /** An actor's mailbox, which runs one task after another on the lane beneath it. */
    SERIAL,
    /** An executor that the gem did not make, or the caller's own thread. */
    FOREIGN;

    /**
     * Whether tasks must start in the order in which they were queued. Such a lane has no permit to
     * lend.
     */
    public boolean keepsOrder() {
      return this == PACED || this == SERIAL;
    }
  }

  /** Thrown by {@link #admit} for a refusal that is to be the future's failure, and not raised. */
  public static final class FailFuture extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public FailFuture(RejectedExecutionException refusal) {
      super(null, refusal, false, false);
    }
  }

  public static final String STOPPED = "its pool was stopped";

  private static final int MODEST_WIDTH = 20;

  public final Engine engine;
  public final String name;

  /** The name, for a message. */
  public final String label;

  public final Kind kind;

  /**
   * Whether this lane, or one beneath it, has a rate. A waiter must not run a task of such a lane
   * early.
   */
  public final boolean isPaced;

  private final @Nullable Lane beneath;

  protected Lane(Engine engine, String name, Kind kind, @Nullable Lane beneath) {
    this.engine = engine;
    this.name = name;
    this.label = Text.printable(name);
    this.kind = kind;
    this.beneath = beneath;
    this.isPaced = kind == Kind.PACED || (beneath != null && beneath.isPaced);
    assert kind.keepsOrder() != this instanceof Lender
            && (beneath != null) == this instanceof Carriers
        : Invariants.broken("a lane offers waiters what its kind promises");
  }

  /** How many tasks the lane runs at once. A lane with no known limit answers 20. */
  public int width() {
    return MODEST_WIDTH;
  }

  /** Takes new work, or throws. */
  protected void admit(Task<?, ?> task) throws InterruptedException {
    reserve();
    enqueueNew(task);
  }

  /** Queues new work whose slot is reserved. If this throws, the task will never run. */
  protected final void enqueueNew(Task<?, ?> task) {
    if (!task.markQueued()) {
      return;
    }
    try {
      enqueue(task, null);
    } catch (Throwable refusal) {
      if (task.withdraw()) {
        throw refusal;
      }
    }
    // Tell any worker that waits for this task that it is now queued. A worker that waits for a
    // scope can know of a task before it is submitted.
    engine.announceQueued(task);
  }

  /** Takes a slot, even beyond the limit: accepted work is never lost to a full queue. */
  protected void reserve() {}

  /** Takes a slot within the limit. */
  public boolean tryReserve() {
    reserve();
    return true;
  }

  /**
   * Takes a slot for one of many items, or gives null. A batch must leave room for other work, and
   * yet never stall, so it always gets a slot for its only item in flight.
   */
  public @Nullable BatchSlot reserveForBatch(boolean isOnlyItem) {
    reserve();
    return BatchSlot.SHARED;
  }

  public void release(boolean ran) {}

  /**
   * Hands a task that holds a slot to a worker, or throws. The trampoline is null for new work, and
   * is the listener's for work that a listener starts.
   */
  protected abstract void enqueue(Task<?, ?> task, @Nullable Trampoline trampoline);

  /**
   * Called when an idle thread is about to run one of this lane's tasks. Returns the pool whose
   * callbacks that thread may run straight afterwards, or null.
   */
  protected @Nullable Executor welcome(ThreadState thread) {
    return null;
  }

  /** Called when the thread that {@link #welcome} was told of is done with this lane's tasks. */
  protected void dismiss(ThreadState thread) {}

  /**
   * Called when a task's body has returned a future. The task needs nothing more of the lane,
   * although it is still pending.
   */
  protected void forget(Task<?, ?> task) {}

  /**
   * Called when a task was cancelled or run out of turn, and so may have left a dead entry in the
   * queue.
   */
  public void entryAbandoned() {}

  /**
   * The entries that are known to be queued, oldest first. The stream is finite even while more are
   * being added.
   */
  public Stream<? extends Runnable> queued() {
    return Stream.empty();
  }

  /** This lane, and those that its carriers go through. */
  public final Stream<Lane> andBeneath() {
    return Stream.iterate(this, Objects::nonNull, (Lane lane) -> lane.beneath);
  }

  /** Whether the thread is one of this lane's own workers. */
  public boolean isServedBy(ThreadState thread) {
    return false;
  }

  /** Whether it is known to have more work than workers. */
  public boolean isStarved() {
    return false;
  }
}
