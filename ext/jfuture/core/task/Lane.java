package jfuture.core.task;

import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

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

    /** Such a lane has no permit to lend, so a task waits for all that were queued before it. */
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

  public final Kind kind;

  /** Whether each start here, or on a lane beneath, must wait its time. No waiter may skip that. */
  public final boolean isPaced;

  private final @Nullable Lane beneath;

  protected Lane(Engine engine, String name, Kind kind, @Nullable Lane beneath) {
    this.engine = engine;
    this.name = name;
    this.kind = kind;
    this.beneath = beneath;
    this.isPaced = kind == Kind.PACED || (beneath != null && beneath.isPaced);
    assert kind.keepsOrder() != this instanceof Lender
            && (beneath != null) == this instanceof Carriers
        : Invariants.broken("a lane offers waiters what its kind promises");
  }

  /** How many tasks it runs at once, if there is a limit; else a modest number. */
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
    // A worker that waits for a scope has heard of the task already.
    task.announce(task);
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

  /** Gets a task that holds a slot to a worker, or throws. New work comes with no trampoline. */
  protected abstract void enqueue(Task<?, ?> task, @Nullable Trampoline trampoline);

  /**
   * The thread is about to run one of this lane's tasks, and nothing else. Returns the pool whose
   * callbacks it may run right after, if there is one.
   */
  protected @Nullable Executor welcome(ThreadState thread) {
    return null;
  }

  /** The task has left, but will not settle yet. */
  protected void forget(Task<?, ?> task) {}

  /** A task that may still be in the queue no longer needs its place there. */
  public void entryAbandoned() {}

  /** What is known to be queued, oldest first. It ends even while more is being added. */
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
